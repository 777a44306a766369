// The form. It is drawn from the schema and the model's data, and every change goes through the text.

import { el } from "./dom.js";
import { Schema, entryOf, isMap, plain, unitOf, valueOf } from "./schema.js";

const ALWAYS = ["title", "units", "analysis", "analysis.type"];
const HIDDEN = ["format"];
export const TYPING = 40; // milliseconds

const id = (path) => JSON.stringify(path.map(plain));
const named = (key) => (/^[a-z]{3}|_|^(at|on)$/.test(key) ? key[0].toUpperCase() + key.slice(1).replaceAll("_", " ") : key);

function written(value) {
  if (Array.isArray(value)) return `[${value.map(written).join(", ")}]`;
  if (isMap(value)) return `{${Object.entries(value).map(([key, item]) => `${key}: ${written(item)}`).join(", ")}}`;
  const [, digits, zeros] = /^(-?\d+?)((?:000){2,})$/.exec(typeof value === "number" ? value : "") ?? [];
  return zeros ? `${digits}e${zeros.length}` : String(value ?? "");
}

export class Form {
  /** `change` takes a key's path, and its `value`, or how it was `typed`, or nothing to remove it. */
  constructor(element, schema, systems, change) {
    Object.assign(this, { element, schema: new Schema(schema), systems, change, data: {}, opened: new Set() });
  }

  reset() {
    clearTimeout(this.timer);
    this.waiting = null;
    this.opened.clear();
    this.element.replaceChildren();
  }

  /** Sends the entry that is being typed, if it has not gone yet. */
  flush() {
    clearTimeout(this.timer);
    const send = this.waiting;
    this.waiting = null;
    send?.();
  }

  /** Keeps the focus, and whatever is being typed. */
  show(data = this.data) {
    const active = this.element.contains(document.activeElement) ? document.activeElement : null;
    const top = this.element.scrollTop;
    this.data = data;
    this.units = Object.entries(this.systems).find(([name]) => plain(name) === plain(valueOf(data, "units")))?.[1];
    const rows = this.object(this.schema.top(data), data, []);
    const before = JSON.stringify([...this.element.querySelectorAll("[data-path]")].map((each) => each.dataset.path));
    const fresh = el("div", {}, rows);
    const after = JSON.stringify([...fresh.querySelectorAll("[data-path]")].map((each) => each.dataset.path));
    if (active?.type === "text" && before === after) {
      const entries = fresh.querySelectorAll(".entry");
      return this.element.querySelectorAll(".entry").forEach((each, k) => {
        if (each.contains(active)) return;
        const [[input, unit], [newInput, newUnit]] = [each.children, entries[k].children];
        [input.value, unit.textContent, unit.hidden] = [newInput.value, newUnit.textContent, newUnit.hidden];
      });
    }
    this.isDrawing = true;
    this.element.replaceChildren(...fresh.children);
    this.isDrawing = false;
    this.element.scrollTop = top;
    const again = active?.dataset.input && this.find("input", active.dataset.input);
    if (again) again.focus({ preventScroll: true });
    if (again?.type === "text" && active.type === "text") {
      again.value = active.value;
      again.setSelectionRange(active.selectionStart, active.selectionEnd);
    }
    this.mark(this.error);
  }

  find(kind, key) {
    return [...this.element.querySelectorAll(`[data-${kind}]`)].find((each) => each.dataset[kind] === key);
  }

  /** Shows an error at its field, or at the nearest group that holds it. Returns that element. */
  mark(error) {
    this.error = error;
    for (const old of this.element.querySelectorAll(".fault")) old.remove();
    for (const old of this.element.querySelectorAll(".bad")) old.classList.remove("bad");
    for (let count = error?.where?.length ?? 0; count > 0; count--) {
      const place = this.find("path", id(error.where.slice(0, count)));
      if (!place) continue;
      place.classList.add("bad");
      place.append(el("p.fault", {}, error.cause ?? error.message));
      return place;
    }
    return null;
  }

  open(path) {
    this.opened.add(id(path));
    this.show();
    this.find("path", id(path))?.querySelector("input, select")?.focus();
  }

  remove(path) {
    this.opened.delete(id(path));
    this.change(path, {});
  }

  object(schema, value, path, tag = null) {
    const keys = Object.keys(schema.properties).filter((key) => key !== tag && !HIDDEN.includes([...path, key].join(".")));
    const isShown = (key) =>
      valueOf(value, key) !== undefined || schema.required?.includes(key) || this.opened.has(id([...path, key])) ||
      ALWAYS.includes([...path, key].join("."));
    const inFile = Object.keys(isMap(value) ? value : {}).map(plain);
    const place = (key) => (path.length && inFile.includes(plain(key)) ? inFile.indexOf(plain(key)) : inFile.length);
    const strays = Object.keys(isMap(value) ? value : {}).filter((key) => !Object.keys(schema.properties).some((own) => plain(own) === plain(key)));
    return [
      keys.filter(isShown).sort((a, b) => place(a) - place(b)).map((key) => this.field(schema.properties[key], valueOf(value, key), [...path, key], !schema.required?.includes(key))),
      strays.map((key) => this.field({}, value[key], [...path, key], true)),
      this.adder(keys.filter((key) => !isShown(key)), path, named),
    ];
  }

  adder(keys, path, label) {
    const options = keys.map((key) => el("option", { value: key }, label(key)));
    const onchange = (event) => this.open([...path, event.target.value]);
    return keys.length > 0 && el("select.adder", { "aria-label": `Add to ${path.join(".") || "the model"}`, onchange }, el("option", { value: "" }, "+ more"), options);
  }

  field(node, value, path, isOptional) {
    const kind = this.schema.describe(node);
    const isWord = typeof value === "string" || (value === undefined && kind.words.length && !kind.list);
    const remover = isOptional && !ALWAYS.includes(path.join(".")) &&
      el("button.remove", { title: "Remove", "aria-label": `Remove ${path.join(".")}`, onclick: () => this.remove(path) }, "×");
    const group = (...rows) => el(path.length === 1 ? "section.part" : "div.group", { "data-path": id(path) },
      el(path.length === 1 ? "h2" : "h3", { title: kind.objects.length === 1 && kind.objects[0].description }, this.heading(path), remover), rows);
    if (kind.tag) return group(this.union(kind, value, path));
    if (kind.objects.length && !isWord) return group(this.object(kind.objects[0], value, path));
    if (kind.list && !isWord) return group(this.list(kind, Array.isArray(value) ? value : [], path));
    if (kind.map) return group(this.map(kind.map, isMap(value) ? value : {}, path));
    const control = kind.flags ? this.flags(kind.flags, value, path) : this.control(kind, node, value, path);
    return el("div.field", { "data-path": id(path) }, el("label", { title: node.description }, el("span", {}, this.heading(path)), control), remover);
  }

  heading(path) {
    const key = path.at(-1);
    return typeof key === "number" ? `${named(path.at(-2)).replace(/s$/, "")} ${key + 1}` : named(key);
  }

  /** One of several kinds of object. Changing the kind keeps the keys that mean the same in the new one. */
  union(kind, value, path) {
    const tagOf = (schema) => schema.properties[kind.tag].const;
    const byName = kind.objects.find((each) => each.required?.length === 1 && each.required[0] === "name");
    const isName = byName && typeof value === "string";
    const chosen = isName ? byName : kind.objects.find((each) => plain(tagOf(each)) === plain(valueOf(value, kind.tag)));
    const choose = (name) => {
      const schema = kind.objects.find((each) => tagOf(each) === name);
      const meaning = (own, key) => own?.properties[key] && JSON.stringify(this.schema.describe(own.properties[key]).measure ?? null);
      const isKept = (key) => key !== kind.tag && key in schema.properties && meaning(schema, key) === meaning(chosen ?? schema, key);
      const kept = Object.entries(isMap(value) ? value : {}).filter(([key]) => isKept(plain(key)));
      this.change(path, { value: { [kind.tag]: name, ...Object.fromEntries(kept) } });
    };
    const row = (place, label, control) => el("div.field", { "data-path": id(place) }, el("label", { title: chosen?.description }, el("span", {}, label), control));
    const tagged = [...path, kind.tag];
    return [
      row(tagged, named(kind.tag), this.select(kind.objects.map(tagOf), chosen && tagOf(chosen), tagged, choose)),
      isName ? row([...path, "name"], "Name", this.input({ isText: true, words: [] }, {}, value, path)) : chosen && this.object(chosen, value, path, kind.tag),
    ];
  }

  /** A new item starts as a copy of the last. */
  list(kind, items, path) {
    const inner = this.schema.describe(kind.list);
    const blank = inner.tag ? { [inner.tag]: inner.objects[0].properties[inner.tag].const } : {};
    const add = () => this.change([...path, items.length], { value: items.at(-1) ?? blank });
    return [
      items.map((item, index) => this.field(kind.list, item, [...path, index], true)),
      el("button.adder", { onclick: add }, `+ ${path.at(-1).replace(/s$/, "")}`),
      kind.words.map((word) => el("button.adder", { onclick: () => this.change(path, { value: word }) }, `use ${word}`)),
    ];
  }

  map(schema, value, path) {
    const waiting = [...this.opened].map((each) => JSON.parse(each)).filter((each) => id(each.slice(0, -1)) === id(path));
    const names = [...Object.keys(value), ...waiting.map((each) => this.spelt?.[id(each)] ?? each.at(-1)).filter((name) => valueOf(value, name) === undefined)];
    const known = schema.propertyNames && this.schema.describe(schema.propertyNames).words;
    const owner = path.slice(0, -1).reduce((data, key) => (Array.isArray(data) ? data[key] : valueOf(data, key)), this.data);
    const onchange = ({ target }) => {
      if (!target.value.trim() || this.isDrawing) return;
      this.spelt = { ...this.spelt, [id([...path, target.value])]: target.value.trim() };
      this.open([...path, target.value]);
    };
    return [
      names.map((name) => this.field(entryOf(schema, name, owner), valueOf(value, name), [...path, name], true)),
      known?.length ? this.adder(known.filter((name) => !names.map(plain).includes(name)), path, named)
        : el("input.adder", { placeholder: "+ name", "aria-label": `Add to ${path.join(".")}`, onchange }),
    ];
  }

  flags(names, value, path) {
    const given = [value ?? []].flat().map(plain);
    const toggle = (name) => {
      const kept = names.filter((each) => given.includes(each) !== (each === name));
      this.opened.add(id(path));
      this.change(path, kept.length ? { value: kept } : {});
    };
    return el("span.flags", { onclick: (event) => event.preventDefault() }, names.map((name) =>
      el("button", { "aria-pressed": String(given.includes(name)), "data-input": id([...path, name]), onclick: () => toggle(name) }, name.replaceAll("_", " "))));
  }

  control(kind, node, value, path) {
    if (!kind.words.length && kind.isSwitch && Object.keys(node).length) {
      const answers = { yes: true, no: false, ...(node.default === null && { "by default": null }) };
      const chosen = Object.keys(answers).find((word) => answers[word] === (value ?? node.default));
      return this.select(Object.keys(answers), chosen ?? value, path, (word) => this.change(path, { value: answers[word] }));
    }
    if (kind.isChoice && kind.words.length) {
      return this.select(kind.words, value ?? node.default, path, (word) => this.change(path, { value: word }));
    }
    return this.input(kind, node, value, path);
  }

  select(words, value, path, choose) {
    const chosen = words.find((word) => plain(word) === plain(value));
    return el("select", { "data-input": id(path), onchange: (event) => choose(event.target.value) },
      chosen === undefined && el("option", { value: "", selected: true, disabled: true }, written(value)),
      words.map((word) => el("option", { value: word, selected: word === chosen }, String(word).replaceAll("_", " "))));
  }

  /** Takes whatever the file would: 6 m, L/2, or [600, 300] for a taper. Emptying it removes the key. */
  input(kind, node, value, path) {
    const send = (text) => {
      this.opened.add(id(path));
      this.change(path, !text ? {} : kind.isText ? { value: text } : { typed: text });
    };
    const unit = el("i", {}, unitOf(kind.measure, this.units));
    const label = (text) => (unit.hidden = /[a-df-z'"]/i.test(text));
    const oninput = ({ target }) => {
      clearTimeout(this.timer);
      label(target.value);
      this.waiting = () => send(target.value.trim());
      if (target.value.trim()) this.timer = setTimeout(() => this.flush(), TYPING);
    };
    const onblur = () => this.isDrawing || this.flush();
    const list = kind.words.length && `words-${id(path)}`;
    label(written(value));
    return el("span.entry", {},
      el("input", { type: "text", value: written(value), placeholder: written(node.default), list: list || null, "data-input": id(path), spellcheck: "false", oninput, onblur }),
      unit, list ? el("datalist", { id: list }, kind.words.map((word) => el("option", { value: word }))) : null);
  }
}
