// The user's works in IndexedDB, for web/src/storage.rs.
//
// A work is a summary, a record, and the large parts that the record names, which are written once. Earlier releases
// kept one record in the same store, under the site's path alone.

/** @typedef {{id: number, revision: number, time: number, view: unknown}} Summary */

/** Copies of the site under different paths keep their works apart. */
const site = () => new URL(".", location.href).pathname;

/** @type {(...words: (string | number)[]) => IDBValidKey[]} */
const key = (...words) => [site(), ...words];

/** @type {(...words: (string | number)[]) => IDBKeyRange} All keys that begin so: an array sorts after any number. */
const below = (...words) => IDBKeyRange.bound(key(...words), [...key(...words), []]);

/** @type {<T>(request: IDBRequest<T>) => Promise<T>} */
const outcome = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/**
 * A connection serves one transaction, since Safari closes those of a tab in the background. What was written is safe
 * only once the transaction is complete, which a full disk can still prevent.
 *
 * @type {<T>(mode: IDBTransactionMode, action: (store: IDBObjectStore) => Promise<T>) => Promise<T>}
 */
async function transact(mode, action) {
  const request = indexedDB.open("domino", 1);
  request.onupgradeneeded = () => request.result.createObjectStore("work");
  const database = await outcome(request);
  try {
    const transaction = database.transaction("work", mode);
    const complete = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    return (await Promise.all([action(transaction.objectStore("work")), complete]))[0];
  } finally {
    database.close();
  }
}

/** @type {(store: IDBObjectStore, id: number) => Promise<number[]>} */
const partKeys = async (store, id) => (await outcome(store.getAllKeys(below("part", id)))).map((own) => /** @type {number[]} */ (own)[3]);

/** @returns {Promise<Summary[]>} the latest first */
export const listWorks = async () => (await transact("readonly", (store) => outcome(store.getAll(below("summary"))))).sort((a, b) => b.time - a.time);

/** @returns {Promise<string | undefined>} */
export async function loadEarlierWork() {
  const record = await transact("readonly", (store) => outcome(store.get(site())));
  return record?.work ? JSON.stringify(record, (_, value) => (value instanceof Uint8Array ? [...value] : value)) : undefined;
}

/** @param {number} id */
export const loadWork = (id) =>
  transact("readonly", (store) =>
    Promise.all([outcome(store.get(key("summary", id))), outcome(store.get(key("record", id))), partKeys(store, id), outcome(store.getAll(below("part", id)))]),
  );

/**
 * @param {Summary} summary with the revision that this save goes on from
 * @param {unknown} record
 * @param {Uint32Array} keys of all its parts
 * @param {(Uint8Array | null)[]} parts null for those that are stored already
 * @param {boolean} replacesEarlier
 * @returns {Promise<boolean>} false, and nothing is written, if the stored revision is another
 */
export const saveWork = (summary, record, keys, parts, replacesEarlier) =>
  transact("readwrite", async (store) => {
    const { id, revision } = summary;
    const [stored, storedKeys] = await Promise.all([outcome(store.get(key("summary", id))), partKeys(store, id)]);
    if ((stored?.revision ?? 0) !== revision) return false;
    for (const [index, part] of parts.entries()) if (part) store.put(part, key("part", id, keys[index]));
    for (const part of storedKeys) if (!keys.includes(part)) store.delete(key("part", id, part));
    store.put(record, key("record", id));
    store.put({ ...summary, revision: revision + 1 }, key("summary", id));
    if (replacesEarlier) store.delete(site());
    store.transaction.commit();
    return true;
  });

/** @type {(id: number, view: unknown) => void} If it fails, the work opens in an earlier view. */
export function noteView(id, view) {
  const time = Date.now();
  transact("readwrite", async (store) => {
    const summary = await outcome(store.get(key("summary", id)));
    if (summary) store.put({ ...summary, view, time }, key("summary", id));
  }).catch(() => undefined);
}

/** @param {number} id */
export const deleteWork = (id) =>
  transact("readwrite", async (store) => {
    for (const keys of [key("summary", id), key("record", id), below("part", id)]) store.delete(keys);
  });
