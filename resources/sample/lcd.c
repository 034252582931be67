@if lcd
#include <string.h>

#include "board.h"
#include "lcd.h"

#define LCD_DATA 0x10
#define LCD_ENABLE 0x20

@if comments
/* The display is wired for four bits: high half first. */
@end
static void send(uint8_t mode, uint8_t value)
{
    LATD = mode | LCD_ENABLE | (value >> 4);
    LATD &= ~LCD_ENABLE;
    LATD = mode | LCD_ENABLE | (value & 0x0F);
    LATD &= ~LCD_ENABLE;
}

void lcd_init(void)
{
    send(0, 0x28);
    send(0, 0x0C);
    send(0, 0x01);
}

@if comments
/* Pads with spaces, which flickers less than clearing. */
@end
void lcd_line(uint8_t row, const char *text)
{
    send(0, row ? 0xC0 : 0x80);
    for (uint8_t column = 0; column < LCD_COLUMNS; column++)
        send(LCD_DATA, *text ? *text++ : ' ');
}
@if centred

void lcd_centred(uint8_t row, const char *text)
{
    char padded[LCD_COLUMNS + 1] = "";
    size_t length = strlen(text);

    if (length < LCD_COLUMNS)
        memset(padded, ' ', (LCD_COLUMNS - length) / 2);
    strncat(padded, text, LCD_COLUMNS - strlen(padded));
    lcd_line(row, padded);
}
@end
@if idle

/* Strong RF can upset the display, so set its mode again now and then. */
void lcd_idle(void)
{
    static uint8_t ticks;

    if (++ticks == 0)
        send(0, 0x28);
}
@end
@end
