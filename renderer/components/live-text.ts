import type { FunctionalComponent } from 'vue';

/**
 * Text that changes many times a second. It is changed in place, where `{{ }}` alone in an element would replace the
 * node, and have the browser work out styles and boxes again.
 */
export const LiveText: FunctionalComponent<{ text: string }> = ({ text }) => text;
LiveText.props = ['text'];
