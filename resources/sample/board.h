@if lcd
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

#ifdef __XC8
#include <xc.h>
#else
/* On a PC the registers are plain variables, so the logic can be tried without a board. */
extern volatile uint8_t LATA, TRISA, PORTB, LATD, TRISD, CCPR1L;
extern volatile uint8_t ADCON0, ADCON1, SPBRG, TXREG, SSPADD, SSPBUF, SSPCON2;
extern volatile uint16_t ADRES;
#endif

#define CLOCK_HZ 32000000UL

#define LED_READY 0x10  /* RA4 */
#define PTT_ENABLE 0x20 /* RA5 */
#define KEY_MENU 0x01   /* RB0 */
#define KEY_UP 0x02     /* RB1 */

void board_init(void);
uint8_t board_tick(void);

#endif
@end
