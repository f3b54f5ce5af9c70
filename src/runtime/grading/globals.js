// Keeps the grader safe from a reader's code, which shares its globals and may replace any of them: a
// compiler that makes a global of each Egg variable does so on `define(Error, 3)`.
//
// So each of the grader's files takes the globals that it needs as it loads, which the linter checks,
// and what a run has changed is put back when it ends.

/** The global object. Its name can be given another value too. */
export const realm = globalThis;

const { Object, Reflect } = realm;
const { defineProperty, deleteProperty, getOwnPropertyDescriptor, ownKeys, setPrototypeOf } =
  Reflect;
const { is } = Object;

/** What a program can change through a scope that inherits from `Object`, or through `element`. */
export const BUILTIN_OBJECTS = [
  ...[realm.JSON, realm.Math, Reflect, realm.console],
  ...["Object", "Function", "Array", "String", "Number", "RegExp", "Error", "Map", "Set"].flatMap(
    (name) => [Reflect.get(realm, name), Reflect.get(realm, name).prototype],
  ),
];

/** Without a prototype, from which it could inherit a `get` or a `value`. @param {object} object @param {string | symbol} key */
function descriptorOf(object, key) {
  const descriptor = getOwnPropertyDescriptor(object, key);
  if (descriptor) setPrototypeOf(descriptor, null);
  return descriptor;
}

/** The properties of an object as they are now. It uses no method that a program could replace. */
export class Snapshot {
  /** @type {any} */
  #descriptors = { __proto__: null };
  #object;

  /** @param {object} object */
  constructor(object) {
    this.#object = object;
    for (const key of ownKeys(object)) this.#descriptors[key] = descriptorOf(object, key);
  }

  /** @param {string} key */
  has(key) {
    return key in this.#descriptors;
  }

  /** Takes away the properties that are new, and puts back those that have changed. */
  restore() {
    const object = this.#object;
    for (const key of ownKeys(object)) if (!(key in this.#descriptors)) deleteProperty(object, key);
    for (const key of ownKeys(this.#descriptors)) {
      const [then, now] = [this.#descriptors[key], descriptorOf(object, key)];
      if (!now || !is(now.value, then.value) || now.get !== then.get)
        defineProperty(object, key, then);
    }
  }
}

/** A snapshot of the globals, to which they can always go back. */
export function keepGlobals() {
  // A setter, as Node has for `process`, would keep the new value where no snapshot sees it.
  for (const name of ownKeys(realm)) {
    const descriptor = descriptorOf(realm, name);
    if (!descriptor?.set) continue;
    descriptor.set = (value) =>
      defineProperty(realm, name, /** @type {any} */ ({ __proto__: null, value, writable: true }));
    defineProperty(realm, name, descriptor);
  }
  return new Snapshot(realm);
}
