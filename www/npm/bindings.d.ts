// For the type checker: what the worker uses of the bindings that `cargo xtask npm` adds.

export default function start(from: { module_or_path: unknown; memory?: unknown }): Promise<unknown>;
export function initThreadPool(threads: number): Promise<void>;
export function wbg_rayon_start_worker(receiver: number): void;
export function convert(source: Uint8Array): Uint8Array;
export function call(name: string, json: string, attachments: Uint8Array[], report: (progress: string) => void, converter?: typeof convert): string;
