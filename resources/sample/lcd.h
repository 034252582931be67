@if lcd
#ifndef LCD_H
#define LCD_H

#include <stdint.h>

#define LCD_COLUMNS 16

void lcd_init(void);
void lcd_line(uint8_t row, const char *text);
@if centred
void lcd_centred(uint8_t row, const char *text);
@end
@if idle
void lcd_idle(void);
@end

#endif
@end
