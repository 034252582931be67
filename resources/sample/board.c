@if lcd
#include "board.h"

#ifndef __XC8
volatile uint8_t LATA, TRISA, PORTB, LATD, TRISD, CCPR1L;
volatile uint8_t ADCON0, ADCON1, SPBRG, TXREG, SSPADD, SSPBUF, SSPCON2;
volatile uint16_t ADRES = 512;
#endif

void board_init(void)
{
    TRISA = 0x0F;
    TRISD = 0x00;
    LATA = PTT_ENABLE;
}

/* Waits for the next 10 ms tick. On a PC, stops after a few. */
uint8_t board_tick(void)
{
#ifdef __XC8
    _delay(CLOCK_HZ / 400);
    return 1;
#else
    static uint8_t ticks;
    return ticks++ < 3;
#endif
}
@end
