// Runs before Streamlit, in syntax that any browser knows. It adds the newer functions that Streamlit calls.
// What cannot be added is syntax: a browser without class blocks or look-behind gets a plain message.
(function () {
  try {
    new Function("class A { static {} #a() {} }; /(?<=a)\\p{L}/u");
  } catch (error) {
    document.documentElement.className = "too-old";
    return;
  }

  function supply(owner, functions) {
    Object.keys(functions).forEach(function (name) {
      if (!owner[name]) Object.defineProperty(owner, name, { value: functions[name], writable: true, configurable: true });
    });
  }

  // These are not lazy, which none of the callers needs.
  var iterator = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  supply(iterator, { toArray: function () { return Array.from(this); } });
  "map filter flatMap forEach some every find reduce".split(" ").forEach(function (name) {
    var helper = {};
    helper[name] = function () {
      var result = Array.prototype[name].apply(Array.from(this), arguments);
      return /^(map|filter|flatMap)$/.test(name) ? result.values() : result;
    };
    supply(iterator, helper);
  });
  if (!window.Iterator) (window.Iterator = function () {}).prototype = iterator;

  function group(items, keyOf) {
    var groups = new Map();
    Array.from(items).forEach(function (item, index) {
      var key = keyOf(item, index);
      if (groups.has(key)) groups.get(key).push(item);
      else groups.set(key, [item]);
    });
    return groups;
  }
  supply(Map, { groupBy: group });
  supply(Object, { groupBy: function (items, keyOf) { return Object.fromEntries(group(items, keyOf)); } });

  supply(Array.prototype, {
    toSorted: function (order) { return Array.from(this).sort(order); },
    toReversed: function () { return Array.from(this).reverse(); },
    toSpliced: function () { var copy = Array.from(this); copy.splice.apply(copy, arguments); return copy; },
    with: function (index, value) { var copy = Array.from(this); copy[index < 0 ? copy.length + index : index] = value; return copy; },
    findLastIndex: function (test) { for (var k = this.length - 1; k >= 0 && !test(this[k], k, this); k--); return k; },
    findLast: function (test) { return this[this.findLastIndex(test)]; },
  });

  function kept(set, other, wanted) {
    return Array.from(set).filter(function (item) { return other.has(item) === wanted; });
  }
  supply(Set.prototype, {
    union: function (other) { return new Set(Array.from(this).concat(Array.from(other.keys()))); },
    intersection: function (other) { return new Set(kept(this, other, true)); },
    difference: function (other) { return new Set(kept(this, other, false)); },
    isSubsetOf: function (other) { return !kept(this, other, false).length; },
    isDisjointFrom: function (other) { return !kept(this, other, true).length; },
  });

  supply(String.prototype, { toWellFormed: function () { return this.replace(new RegExp("\\p{Surrogate}", "gu"), "\ufffd"); } });
  supply(Promise, {
    withResolvers: function () {
      var made = {};
      made.promise = new Promise(function (resolve, reject) { made.resolve = resolve; made.reject = reject; });
      return made;
    },
  });
  supply(URL, { parse: function (url, base) { try { return new URL(url, base); } catch (error) { return null; } } });
  supply(URL, { canParse: function (url, base) { return URL.parse(url, base) !== null; } });
  supply(AbortSignal, {
    timeout: function (ms) {
      var controller = new AbortController();
      setTimeout(function () { controller.abort(); }, ms);
      return controller.signal;
    },
  });
  supply(window, { structuredClone: function (value) { return value === undefined ? value : JSON.parse(JSON.stringify(value)); } });

  // The flag v becomes u. Of what only v can say, Streamlit uses one thing: a set less other sets.
  try {
    new RegExp("", "v");
  } catch (error) {
    var older = function (Native, given) {
      if (typeof given[1] !== "string" || given[1].indexOf("v") < 0) return new Native(given[0], given[1]);
      var source = given[0];
      if (/^\[.*--.*\]$/.test(source)) {
        var sets = source.replace(/^\[+|\]/g, "").split(/--(?=\\)/);
        source = "(?![" + sets.slice(1).join("") + "])[" + sets[0] + "]";
      }
      return new Native(source, given[1].replace("v", "u"));
    };
    window.RegExp = new Proxy(RegExp, {
      apply: function (Native, self, given) { return older(Native, given); },
      construct: function (Native, given, Made) { return Made === window.RegExp ? older(Native, given) : Reflect.construct(Native, given, Made); },
    });
  }
})();
