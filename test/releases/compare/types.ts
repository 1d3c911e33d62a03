import typescript from 'typescript';
import { loadReports } from './load-reports.js';

const { ModifierFlags, SignatureKind, SymbolFlags, TypeFlags } = typescript;

/** The exported types whose values a program makes. It only receives the others, unless a parameter says otherwise. */
const SUPPLIED = /^(Plugin|MarkupRule|SignInBackend|SettingsInput|\w+Options|Methods\..+\.params)$/;

/**
 * What the API report `now` has lost or narrowed of the report `then`, one line each. Assignability would not do:
 * it fails on a new kind of node or fault, and passes a narrower parameter of a method.
 */
export function typeBreaks(then, now) {
  const { checker, files } = loadReports([then, now]);
  const [oldExports, newExports] = files.map((file) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(file)),
  );
  const comparison = new Comparison(checker, files);
  for (const old of oldExports) {
    const current = newExports.find(({ name }) => name === old.name);
    for (const [meaning, typeOf] of [
      [SymbolFlags.Value, checker.getTypeOfSymbol],
      [SymbolFlags.Type, checker.getDeclaredTypeOfSymbol],
    ]) {
      if (!(old.flags & meaning)) continue;
      if (current?.flags & meaning) comparison.queue(old.name, typeOf(old), typeOf(current), false);
      else comparison.report(old.name, 'is gone');
    }
  }
  return comparison.finish();
}

/** Walks two types by their structure, so that names may change. `isInput` tells whether the program supplies the value. */
class Comparison {
  breaks = new Set();
  pending = [];
  /** For each direction, the pairs of types that have been queued. */
  seen = new Set();

  constructor(
    readonly checker,
    readonly files,
  ) {}

  report(path, problem) {
    this.breaks.add(`${path} ${problem}`);
  }

  queue(path, then, now, isGivenAsInput) {
    const isInput = isGivenAsInput || SUPPLIED.test(path);
    const key = `${then.id} ${now.id} ${isInput}`;
    // Primitives are shared by all members, and each of those should be named. Only an object can lead back to itself.
    const hasObject = (then.isUnion() ? then.types : [then]).some((part) => kindOf(part) === 'object');
    if (then === now || (this.seen.has(key) && hasObject)) return;
    this.seen.add(key);
    this.pending.push([path, then, now, isInput]);
  }

  /** Breadth first, so that a break is named by its shortest path. */
  finish() {
    for (const pair of this.pending) this.compare(...pair);
    return [...this.breaks];
  }

  compare(path, then, now, isInput) {
    const { checker } = this;
    if ((isInput ? now : then).flags & (TypeFlags.Any | TypeFlags.Unknown)) return;
    if (then.isTypeParameter() && now.isTypeParameter()) {
      const [old, current] = [then, now].map((type) => type.getConstraint() ?? checker.getUnknownType());
      return this.queue(path, old, current, isInput);
    }
    const [oldParts, parts] = [then, now].map((type) => (type.isUnion() ? type.types : [type]));
    const objects = parts.filter((part) => kindOf(part) === 'object');
    for (const old of oldParts) {
      const kind = kindOf(old);
      if (kind === 'object' && objects.length > 0)
        this.compareObjects(path, old, this.closest(old, objects), isInput);
      else if (!this.hasPart(now, parts, old) && (isInput || kind !== 'nothing'))
        this.report(path, `${isInput ? 'no longer takes' : 'is no longer'} ${checker.typeToString(old)}`);
    }
    // A result may gain a literal or a kind of object, but code that expects a string cannot take undefined.
    for (const part of isInput ? [] : parts) {
      if (!oldParts.some((old) => kindOf(old) === kindOf(part)))
        this.report(path, `may now be ${checker.typeToString(part)}`);
    }
  }

  hasPart(now, parts, old) {
    const { typeToString, isTypeAssignableTo } = this.checker;
    // What depends on a type parameter has no structure yet, so it must be written the same.
    return kindOf(old) === 'generic'
      ? parts.some((part) => typeToString(part) === typeToString(old))
      : isTypeAssignableTo(old, now);
  }

  /** The member of a union that has most of this one's properties. An equal literal, such as a node's `type`, decides. */
  closest(old, candidates) {
    const { getTypeOfSymbol } = this.checker;
    const likeness = (candidate) =>
      old.getProperties().reduce((sum, property) => {
        const other = memberOf(candidate, property);
        const { value } = getTypeOfSymbol(property);
        return (
          sum + (other ? 1 + 100 * Number(value !== undefined && value === getTypeOfSymbol(other).value) : 0)
        );
      }, -candidate.getProperties().length / 1000);
    return candidates.length === 1
      ? candidates[0]
      : candidates.toSorted((a, b) => likeness(b) - likeness(a))[0];
  }

  compareObjects(path, then, now, isInput) {
    const { checker } = this;
    if (then === now) return;
    if (checker.isTupleType(then) && checker.isTupleType(now)) {
      if (now.target.minLength > then.target.minLength) this.report(path, 'needs more items');
      return this.compareLists(path, checker.getTypeArguments(then), checker.getTypeArguments(now), isInput);
    }
    if (this.isForeign(then)) {
      // Promise, Map and their like: only their type arguments can be ours.
      const isLooserArray =
        checker.isArrayType(then) &&
        checker.isArrayType(now) &&
        (isInput ? now : then).symbol.name === 'ReadonlyArray';
      if (then.symbol !== now.symbol && !isLooserArray)
        return this.report(path, `is no longer ${checker.typeToString(then)}`);
      const [oldArguments, newArguments] = [then, now].map((type) =>
        checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0),
      );
      return oldArguments.forEach((old, at) => this.queue(path, old, newArguments[at], isInput));
    }
    // A program cannot make an instance of one of our classes. It passes on one that it was given.
    if (isInput && then.symbol?.flags & SymbolFlags.Class) return;
    this.compareMembers(path, then, now, isInput);
    for (const kind of [SignatureKind.Call, SignatureKind.Construct]) {
      const earlier = checker.getSignaturesOfType(then, kind);
      // An overload for a special case has to stand before those that there were.
      const signatures = checker.getSignaturesOfType(now, kind).slice(-earlier.length);
      for (const [at, old] of earlier.entries()) {
        if (signatures[at]) this.compareSignatures(path, old, signatures[at], isInput);
        else this.report(path, 'can no longer be called');
      }
    }
  }

  isForeign({ symbol }) {
    const isNamed = symbol?.flags & (SymbolFlags.Class | SymbolFlags.Interface);
    return isNamed && !this.files.includes(symbol.declarations[0].getSourceFile());
  }

  compareMembers(path, then, now, isInput) {
    const { getTypeOfSymbol } = this.checker;
    for (const old of then.getProperties()) {
      const [at, current] = [`${path}.${old.name}`, memberOf(now, old)];
      if (!current) this.report(at, 'is gone');
      else this.queue(at, getTypeOfSymbol(old), getTypeOfSymbol(current), isInput);
      if (current && !isInput && isReadonly(current) && !isReadonly(old)) this.report(at, 'is now read-only');
    }
    for (const current of isInput ? now.getProperties() : []) {
      if (isRequired(current) && !isRequired(memberOf(then, current)))
        this.report(`${path}.${current.name}`, 'is now required');
    }
    const [oldValues, values] = [then.getStringIndexType(), now.getStringIndexType()];
    if (oldValues && values) this.queue(`${path}[]`, oldValues, values, isInput);
    else if (oldValues) this.report(path, 'no longer has members of any name');
  }

  compareSignatures(path, then, now, isInput) {
    const { checker } = this;
    if (!isInput && now.minArgumentCount > then.minArgumentCount) this.report(path, 'needs more arguments');
    const [oldTypes, types] = [then, now].map(({ parameters }) =>
      parameters.map((each) => checker.getTypeOfSymbol(each)),
    );
    this.compareLists(`${path} parameter`, oldTypes, types, !isInput);
    this.queue(`${path}()`, then.getReturnType(), now.getReturnType(), isInput);
  }

  compareLists(path, then, now, isInput) {
    for (const [at, old] of then.entries()) {
      if (now[at]) this.queue(`${path} ${at}`, old, now[at], isInput);
      else this.report(`${path} ${at}`, 'is gone');
    }
  }
}

const KINDS = {
  string: TypeFlags.StringLike,
  number: TypeFlags.NumberLike,
  boolean: TypeFlags.BooleanLike,
  nothing: TypeFlags.VoidLike | TypeFlags.Null,
  generic: TypeFlags.Instantiable,
  other: TypeFlags.Any | TypeFlags.Unknown | TypeFlags.Never | TypeFlags.NonPrimitive,
};

function kindOf(type) {
  const parts = type.isIntersection() ? type.types : [type];
  return Object.keys(KINDS).find((kind) => parts.some(({ flags }) => flags & KINDS[kind])) ?? 'object';
}

/** Unlike `getProperty`, this also finds a member whose key is a symbol. */
function memberOf(type, { escapedName }) {
  return type.getProperties().find((member) => member.escapedName === escapedName);
}

function isRequired(member) {
  return member && !(member.flags & SymbolFlags.Optional);
}

function isReadonly({ declarations: [declaration] = [] }) {
  return (
    declaration &&
    (typescript.isGetAccessor(declaration) ||
      typescript.getCombinedModifierFlags(declaration) & ModifierFlags.Readonly)
  );
}
