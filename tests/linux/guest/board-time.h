/*
 * Forced into every driver under test. Its clock and its sleeps become the emulated board's, so that a cache expires at
 * the same point in every run and no run waits for one. These only rename symbols; bridge.c defines the new ones.
 */
#define jiffies board_jiffies
#define ktime_get board_ktime_get
#define msleep board_msleep
#define msleep_interruptible board_msleep_interruptible
#define usleep_range_state board_usleep_range_state
#define __udelay board_udelay
#define __const_udelay board_const_udelay
