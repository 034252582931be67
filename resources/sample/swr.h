@if swr
/* Interface of dist/lib/swrmath.a, which comes with the coupler and has no source here. */
#ifndef SWR_H
#define SWR_H

#include <stdint.h>

#ifdef __XC8
uint8_t swr_tenths(uint16_t forward, uint16_t reflected);
#else
/* The library is PIC code, so a PC makes do with a rough figure. */
static inline uint8_t swr_tenths(uint16_t forward, uint16_t reflected)
{
    return reflected >= forward ? 99 : (uint8_t)(10 + 80UL * reflected / forward);
}
#endif

#endif
@end
