/*
 * Forced into a driver that matches only devicetree nodes, of which this guest has none. It lets `new_device` bind the
 * driver by its module's name.
 */
#include <linux/i2c.h>
#include <linux/module.h>

static const struct i2c_device_id board_names[] = { { KBUILD_MODNAME }, {} };

#undef module_i2c_driver
#define board_add_driver(driver) ((driver)->id_table = board_names, i2c_add_driver(driver))
#define module_i2c_driver(driver) module_driver(driver, board_add_driver, i2c_del_driver)
