@if temperature
/* Heatsink sensor: 10 mV/°C, good to ±1 °C – allow it 50 µs to settle. */
#include <stdio.h>

#include "adc.h"
#include "lcd.h"
#include "temperature.h"

void show_temperature(void)
{
    char text[24];
    unsigned degrees = (unsigned)(read_heatsink() * 500UL / 1024);

    /* The display has its own code for ° */
    sprintf(text, "Heatsink %3u%cC", degrees, 0xDF);
    lcd_line(1, text);
}
@end
