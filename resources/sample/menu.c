@if menu
#include <stdio.h>

#include "board.h"
#include "i2c.h"
#include "lcd.h"
#include "menu.h"

static struct setting {
    const char *name;
    uint8_t value;
    uint8_t highest;
} settings[] = {
    { "Fan speed", 2, 4 },
    { "Antenna", 0, 2 },
@if backlight
    { "Backlight", 5, 7 },
@end
};

#define SETTING_COUNT (sizeof settings / sizeof settings[0])

void menu_poll(void)
{
    static uint8_t current, held;
    uint8_t pressed = PORTB & ~held;
    char text[24];

    held = PORTB;
    if (!pressed)
        return;
    if (pressed & KEY_MENU)
        current = (current + 1) % SETTING_COUNT;

    struct setting *setting = &settings[current];
    if (pressed & KEY_UP) {
        setting->value = (setting->value + 1) % (setting->highest + 1);
        i2c_write(EEPROM_ADDRESS, current, setting->value);
    }
@if wip
    CCPR1L = settings[2].value * 36; /* backlight PWM */
@end
    sprintf(text, "%-12.12s %u", setting->name, setting->value);
    lcd_line(1, text);
}
@end
