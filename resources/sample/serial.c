@if serial
@if debug
#include <stdio.h>

@end
#include "board.h"
#include "serial.h"

@if baud
#define BAUD 38400
@else
#define BAUD 9600
@end

void serial_init(void)
{
    SPBRG = CLOCK_HZ / 64 / BAUD - 1;
}

void serial_print(const char *text)
{
    while (*text) {
#ifdef __XC8
        while (!TXSTAbits.TRMT)
            ;
#endif
        TXREG = (uint8_t)*text++;
    }
}
@if debug

/* TODO take out before the next release */
void serial_debug(const char *name, unsigned value)
{
    char text[24];

    sprintf(text, "%.8s=%u\r\n", name, value);
    serial_print(text);
}
@end
@end
