// Classes that look at their neighbours.

func say(pText) { oiOutput(@MESSAGE, String(pText)); }

func millimetres(pPoint) {
    var tText = "";
    foreach (var tValue; pPoint) tText += " " + String(Int(floor(tValue * 1000.0 + 0.5)));
    return tText;
}

// The class, the height and the position in the world of each object.
func describe(pWord, pObjects) {
    foreach (var tObj; pObjects) {
        if (tObj instanceof Mast || tObj.getClass() == "OiOdbPlElement") {
            say(pWord + " " + tObj.getClass() + millimetres([tObj.getHeight()]) + " at" + millimetres(tObj.getWorldPosition()));
        }
    }
}

public class Mast : OiPlElement {
    private var mTall = 3.0;
    public func initialize(pFa, pNa) {
        OiPlElement::initialize(pFa, pNa);
        OiBlock(self, @rod, [0.1, mTall, 0.1]);
        setupProperty(@Tall, ["Tall", 0.1, 4.0, "@L", "f"], 0);
        say("a mast is made");
    }
    public func getTall() { return mTall; }
    public func setTall(pTall) { mTall = pTall; self.rod.setDimensions([0.1, mTall, 0.1]); }
    rule TIMER(pCount) { say("tick"); }
}

// Runs any code when its property Do is set to that.
public class Desk : OiOdbPlElement {
    public var mKept;
    public func initialize(pFa, pNa) {
        OiOdbPlElement::initialize(pFa, pNa);
        OiBlock(self, @top, [1.0, 0.7, 1.0]);
        setupProperty(@Do, ["Do", NULL, NULL, NULL, "s"], 0);
        setupProperty(@Tall, ["Tall", 0.1, 4.0, "@L", "f"], 1);
    }
    public func checkAdd(pType, pObj, pPos, pParams) {
        return [0.1 + 0.3 * getElements().size(), getLocalBounds()[1][1], 0.5];
    }
    public func survey() {
        describe("father", [getFather()]);
        describe("element", getElements());
        describe("sibling", getFather().getElements());
    }
    public func propsChanged(pKeys, pDoChecks) { if (pKeys[0] == @Do) eval(getPropValue(@Do)); return 1; }
}

// Holds one element, and keeps it.
public class Socket : Desk {
    rule CREATE_ELEMENT(pType) { return getElements().empty() ? 0 : -1; }
    rule NEW_ELEMENT(pChild) { mKept = pChild; say("new"); return 0; }
    rule REMOVE_ELEMENT(pChild) { say("remove"); return -1; }
}

// Lets its elements move up to x = 0.5, and would hide and paint them.
public class Rail : OiPlElement {
    public func initialize(pFa, pNa) {
        OiPlElement::initialize(pFa, pNa);
        OiBlock(self, @bar, [2.0, 2.0, 2.0]);
        setCMaterial(@ANY, @steel);
        hide().disableCD().notHierSelectable();
    }
    public func elemTranslation(pEl, pOldPos) {
        var tAt = pEl.getPosition();
        pEl.setPosition([tAt[0] <? 0.5, tAt[1], tAt[2]]);
    }
}

// Costs too much in the way that its property says.
public class Glutton : OiPlElement {
    private var mHoard = [];
    public func initialize(pFa, pNa) {
        OiPlElement::initialize(pFa, pNa);
        OiBlock(self, @body, [1.0, 1.0, 1.0]);
        setupProperty(@Of, ["Of", NULL, NULL, NULL, "ch @Steps @Objects"], 0);
    }
    public func propsChanged(pKeys, pDoChecks) {
        var i;
        if (getPropValue(@Of) == @Steps) for (i = 0; i < 1000000; i++) mHoard = i;
        if (getPropValue(@Of) == @Objects) for (i = 0; i < 10001; i++) add(OiUtility);
        return 1;
    }
}
