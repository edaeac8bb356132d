/* Forced into the Super-I/O drivers. Their port accesses, and the VT8231's PCI function, become the emulated board's. */
#define __pci_register_driver board_pci_register_driver
#define pci_unregister_driver board_pci_unregister_driver
#define pci_read_config_word board_pci_read_config_word
#define pci_write_config_word board_pci_write_config_word
#define pci_dev_get board_pci_dev_get
#define pci_dev_put board_pci_dev_put

#include <linux/io.h>

u8 board_inb(u16 port);
void board_outb(u8 value, u16 port);

#undef inb
#undef inb_p
#undef outb
#undef outb_p
#define inb board_inb
#define inb_p board_inb
#define outb board_outb
#define outb_p board_outb

/* The include above gave this a default, and each of these drivers defines its own. */
#undef pr_fmt
