/** What each action of `railbench edit` takes. A word in brackets may be left out. */
export const EDIT_USAGES = {
  new: '[NAME]',
  name: 'NAME',
  'add-bus': 'BUS [HZ]',
  'delete-bus': 'BUS',
  add: 'BUS ADDRESS [CHIP] [NAME]',
  move: 'DEVICE BUS ADDRESS',
  rename: 'DEVICE NAME',
  set: 'DEVICE KEY VALUE',
  unset: 'DEVICE KEY',
  delete: 'DEVICE',
};

export type EditAction = keyof typeof EDIT_USAGES;
