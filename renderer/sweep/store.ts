import { defineStore } from 'pinia';
import { computed, ref } from 'vue';
import { useConsole } from '../stores/console';
import { useKeptFields } from '../stores/kept';

export const useSweepForm = defineStore('sweep', () => {
  const form = useKeptFields('sweep', {
    kind: 'sweep' as 'sweep' | 'log',
    target: '',
    steps: '',
    wait: '100ms',
    every: '1s',
    duration: '1m',
    stopsAtMiss: false,
    readings: [{ name: '', limit: '' }],
  });
  const isStarted = ref(false);

  const words = computed(() => {
    const readings = form.readings
      .map(({ name, limit }) => [name.trim(), limit.replaceAll(' ', '')])
      .flatMap(([name, limit]) => (name === '' ? [] : limit === '' ? name : `${name}=${limit}`));
    const fields =
      form.kind === 'sweep'
        ? [form.target, form.steps, '--wait', form.wait]
        : ['--every', form.every, '--for', form.duration];
    const all = [
      form.kind,
      ...fields.map((field) => field.trim()),
      ...readings,
      ...(form.stopsAtMiss ? ['--stop'] : []),
    ];
    return readings.length > 0 && !all.includes('') ? all : undefined;
  });

  async function start(): Promise<void> {
    if (!words.value || isStarted.value) return;
    isStarted.value = true;
    try {
      await useConsole().run(...words.value);
    } finally {
      isStarted.value = false;
    }
  }

  return { form, isComplete: computed(() => words.value !== undefined), isStarted, start };
});
