import { useRef } from 'preact/hooks';
import { Icon, type IconName } from '../widgets/icon.tsx';

interface FileButtonProps {
  readonly icon: IconName;
  readonly label: string;
  readonly title: string;
  readonly onFile: (file: File) => void;
}

/** A tool that asks for one file. */
export function FileButton({ icon, label, title, onFile }: FileButtonProps) {
  const input = useRef<HTMLInputElement>(null);
  const onChange = () => {
    const [file] = input.current!.files!;
    // Or the same file could not be chosen twice.
    input.current!.value = '';
    if (file) onFile(file);
  };
  return (
    <>
      <button
        type="button"
        class="tool file-tool import"
        aria-label={label}
        title={title}
        onClick={() => input.current!.click()}
      >
        <Icon name={icon} />
        <span>{label}</span>
      </button>
      <input ref={input} type="file" hidden onChange={onChange} />
    </>
  );
}
