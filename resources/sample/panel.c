/*
 * Front panel for the 600 W HF amplifier.
 * PIC18F4620 at 32 MHz, 2 x 16 character display.
 */
@if lcd
#include <stdio.h>

@if adc
#include "adc.h"
@end
#include "board.h"
@if i2c
#include "i2c.h"
@end
#include "lcd.h"
@if menu
#include "menu.h"
@end
@if serial
#include "serial.h"
@end
@if swr
#include "swr.h"
@end
@if temperature
#include "temperature.h"
@end
@else
#include <stdint.h>

#ifdef __XC8
#include <xc.h>
#else
static volatile uint8_t LATA, TRISA;
#endif

#define LED_READY 0x10
@end

@if version
#define VERSION "0.862"
@else
#define VERSION "0.861"
@end
@if swr
#define SWR_LIMIT 30 /* in tenths */
@end

@if adc
@if comments
@if typo
/* Top line: forward and reflected power, in watts. */
@else
/* Top line: forward and refelcted power, in watts. */
@end
@end
static void show_power(uint16_t forward, uint16_t reflected)
{
    char text[24];

    sprintf(text, "F%4uW  R%4uW", forward, reflected);
    lcd_line(0, text);
}

@end
@if swr
/* Takes the amplifier off the air before a bad antenna can hurt it. */
static void protect(uint16_t forward, uint16_t reflected)
{
    if (swr_tenths(forward, reflected) > SWR_LIMIT) {
        LATA &= ~PTT_ENABLE;
@if trips
        i2c_write(EEPROM_ADDRESS, EEPROM_LAST_TRIP, swr_tenths(forward, reflected));
@end
        lcd_line(1, "HIGH SWR");
    }
}

@end
static void start(void)
{
@if lcd
    board_init();
    lcd_init();
@else
    TRISA = 0x0F;
@end
@if adc
    adc_init();
@end
@if serial
    serial_init();
@end
@if i2c
    i2c_init();
@end
@if banner
    lcd_centred(0, "HF-600");
    lcd_centred(1, "v" VERSION);
@end
    LATA |= LED_READY;
}

int main(void)
{
    start();
@if lcd
    while (board_tick()) {
@if adc
        uint16_t forward = read_forward();
        uint16_t reflected = read_reflected();

@if debug
        serial_debug("fwd", forward);
        serial_debug("ref", reflected);
@end
        show_power(forward, reflected);
@else
        lcd_line(0, "Ready");
@end
@if temperature
        show_temperature();
@end
@if swr
        protect(forward, reflected);
@end
@if menu
        menu_poll();
@end
@if idle
        lcd_idle();
@end
    }
@end
    return 0;
}
