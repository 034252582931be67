@if menu
#ifndef MENU_H
#define MENU_H

void menu_poll(void);

#endif
@end
