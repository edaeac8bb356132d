// SPDX-License-Identifier: MIT
/*
 * Joins the guest to an emulated board: an I2C adapter, ISA ports, the board's clock and a line for the agent.
 * Each is one request and one answer over a virtio console; tests/linux/judge/bridge.ts is the other end.
 */
#include <linux/i2c.h>
#include <linux/miscdevice.h>
#include <linux/module.h>
#include <linux/pci.h>
#include <linux/unaligned.h>
#include <linux/virtio.h>
#include <linux/virtio_config.h>
#include <linux/virtio_ids.h>

#define FRAME_BYTES 32768
#define CHUNK_BYTES 4096

enum request_kind { AGENT, TRANSFER, SLEEP, PORT_READ, PORT_WRITE, PCI_READ, PCI_WRITE };
enum message_flag { READS = 1, COUNTED = 2 };

struct request {
	u32 length;
	u8 kind;
	u8 body[FRAME_BYTES];
} __packed;

struct answer {
	u32 length;
	u64 now_ns;
	u8 body[FRAME_BYTES];
} __packed;

static struct request *request;
static struct answer *answer;
static u8 *chunk;
static struct virtqueue *inbound, *outbound;
static DECLARE_COMPLETION(arrived);
static DEFINE_MUTEX(line);

unsigned long volatile board_jiffies = INITIAL_JIFFIES;
EXPORT_SYMBOL(board_jiffies);

static void on_arrival(struct virtqueue *queue)
{
	complete(&arrived);
}

/* Sends the request and waits for the whole answer. The caller holds the line. */
static void exchange(enum request_kind kind, size_t length)
{
	struct scatterlist list;
	unsigned int received = 0, count;

	request->length = length;
	request->kind = kind;
	sg_init_one(&list, request, offsetof(struct request, body) + length);
	virtqueue_add_outbuf(outbound, &list, 1, request, GFP_KERNEL);
	do {
		sg_init_one(&list, chunk, CHUNK_BYTES);
		virtqueue_add_inbuf(inbound, &list, 1, chunk, GFP_KERNEL);
		virtqueue_kick(inbound);
		if (!received)
			virtqueue_kick(outbound);
		while (!virtqueue_get_buf(inbound, &count))
			wait_for_completion(&arrived);
		memcpy((u8 *)answer + received, chunk, count);
		received += count;
	} while (received < offsetof(struct answer, body) || received < offsetof(struct answer, body) + answer->length);
	virtqueue_get_buf(outbound, &count);
	board_jiffies = INITIAL_JIFFIES + answer->now_ns / TICK_NSEC;
}

/* A request of two numbers whose answer is one. */
static u16 ask(enum request_kind kind, u64 first, u16 second)
{
	guard(mutex)(&line);
	put_unaligned_le64(first, request->body);
	put_unaligned_le16(second, request->body + 8);
	exchange(kind, 10);
	return get_unaligned_le16(answer->body);
}

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
	struct i2c_msg *message;
	u8 *at = request->body;

	guard(mutex)(&line);
	for (message = messages; message < messages + count; message++) {
		*at++ = message->addr;
		*at++ = (message->flags & I2C_M_RD ? READS : 0) | (message->flags & I2C_M_RECV_LEN ? COUNTED : 0);
		put_unaligned_le16(message->len, at);
		at += 2;
		if (!(message->flags & I2C_M_RD))
			at = memcpy(at, message->buf, message->len) + message->len;
	}
	exchange(TRANSFER, at - request->body);
	if (answer->body[0])
		return -answer->body[0];
	at = answer->body + 1;
	for (message = messages; message < messages + count; message++) {
		if (!(message->flags & I2C_M_RD))
			continue;
		if (message->flags & I2C_M_RECV_LEN)
			message->len += *at;
		memcpy(message->buf, at, message->len);
		at += message->len;
	}
	return count;
}

static u32 functionality(struct i2c_adapter *adapter)
{
	return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL_ALL;
}

static const struct i2c_algorithm algorithm = { .xfer = transfer, .functionality = functionality };
static struct i2c_adapter adapter = { .name = "railbench", .algo = &algorithm, .nr = 0 };

/* With I2C_CLASS_HWMON here, a driver that is loaded scans the bus and runs its detect. */
module_param_named(adapter_class, adapter.class, uint, 0644);

/* What board-time.h and board-ports.h send the drivers to. */
#define REDIRECT(type, name, parameters, ...) \
	type name parameters; \
	type name parameters { __VA_ARGS__; } \
	EXPORT_SYMBOL(name)

/* Guests that take their buses from USB/IP have no board here, and sleep in real time. */
static void pass(u64 duration_ns)
{
	if (outbound)
		ask(SLEEP, duration_ns, 0);
	else
		schedule_timeout_uninterruptible(duration_ns / TICK_NSEC + 1);
}

REDIRECT(ktime_t, board_ktime_get, (void), return outbound ? answer->now_ns : ktime_get());
REDIRECT(void, board_msleep, (unsigned int ms), pass((u64)ms * NSEC_PER_MSEC));
REDIRECT(unsigned long, board_msleep_interruptible, (unsigned int ms), board_msleep(ms); return 0);
REDIRECT(void, board_udelay, (unsigned long us), pass(us * NSEC_PER_USEC));
/* Its argument is in units of 2^-32 s. */
REDIRECT(void, board_const_udelay, (unsigned long units), pass(units * NSEC_PER_SEC >> 32));
REDIRECT(void, board_usleep_range_state, (unsigned long us, unsigned long most, unsigned int state), board_udelay(us));
REDIRECT(u8, board_inb, (u16 port), return ask(PORT_READ, port, 0));
REDIRECT(void, board_outb, (u8 value, u16 port), ask(PORT_WRITE, port, value));

static struct pci_dev pci_function = { .dev.init_name = "board" };

REDIRECT(int, board_pci_register_driver, (struct pci_driver *driver, struct module *owner, const char *name),
	 driver->probe(&pci_function, driver->id_table); return 0);
REDIRECT(void, board_pci_unregister_driver, (struct pci_driver *driver));
REDIRECT(struct pci_dev *, board_pci_dev_get, (struct pci_dev *function), return function);
REDIRECT(void, board_pci_dev_put, (struct pci_dev *function));
REDIRECT(int, board_pci_read_config_word, (const struct pci_dev *function, int offset, u16 *value),
	 *value = ask(PCI_READ, offset, 0); return 0);
REDIRECT(int, board_pci_write_config_word, (const struct pci_dev *function, int offset, u16 value),
	 ask(PCI_WRITE, offset, value); return 0);

/* The agent's read() hands over the result in its buffer, and comes back with the next order there. */
static ssize_t trade(struct file *file, char __user *buffer, size_t length, loff_t *position)
{
	guard(mutex)(&line);
	if (length > FRAME_BYTES || copy_from_user(request->body, buffer, length))
		return -EFAULT;
	exchange(AGENT, length);
	return copy_to_user(buffer, answer->body, answer->length) ? -EFAULT : answer->length;
}

static const struct file_operations agent_operations = { .read = trade };
static struct miscdevice agent_line = { .minor = MISC_DYNAMIC_MINOR, .name = "board", .fops = &agent_operations };

static int probe(struct virtio_device *device)
{
	struct virtqueue_info wanted[] = { { "in", on_arrival }, { "out", NULL } };
	struct virtqueue *queues[2];
	int error = virtio_find_vqs(device, 2, queues, wanted, NULL);

	if (error)
		return error;
	request = kzalloc(sizeof(*request), GFP_KERNEL);
	answer = kzalloc(sizeof(*answer), GFP_KERNEL);
	chunk = kmalloc(CHUNK_BYTES, GFP_KERNEL);
	if (!request || !answer || !chunk)
		return -ENOMEM;
	inbound = queues[0];
	outbound = queues[1];
	virtio_device_ready(device);
	return i2c_add_numbered_adapter(&adapter) ?: misc_register(&agent_line);
}

static const struct virtio_device_id consoles[] = { { VIRTIO_ID_CONSOLE, VIRTIO_DEV_ANY_ID }, {} };
static struct virtio_driver bridge = { .driver.name = "railbench", .id_table = consoles, .probe = probe };

module_virtio_driver(bridge);
MODULE_DESCRIPTION("Joins a test guest to a railbench board");
MODULE_LICENSE("Dual MIT/GPL");
