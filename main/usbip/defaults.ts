export { USBIP_PORT } from '../../core/usbip/packets';

export const LOOPBACK = '127.0.0.1';
