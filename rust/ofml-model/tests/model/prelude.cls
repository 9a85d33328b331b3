// What the programs share.

// Numbers to a millionth, and objects by their names.
private func plain(pValue) {
    var tOwn, tAll = [];
    if (pValue instanceof Float) return floor(pValue * 1e6 + 0.5) / 1e6 + 0.0;
    if (pValue instanceof OiObject) return Symbol(pValue.getName());
    if (!(pValue instanceof Vector || pValue instanceof List)) return pValue;
    foreach (tOwn; pValue) tAll.pushBack(plain(tOwn));
    return tAll;
}

public func say(pValues, ...) {
    var tValue;
    foreach (tValue; pValues) oiOutput(@MESSAGE, ["%s", plain(tValue)]);
}

public func cube(pFather, pName, pPosition) {
    return OiBlock(pFather, pName, [1, 1, 1]).setPosition(pPosition);
}
