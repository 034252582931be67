@if serial
#ifndef SERIAL_H
#define SERIAL_H

void serial_init(void);
void serial_print(const char *text);
@if debug
void serial_debug(const char *name, unsigned value);
@end

#endif
@end
