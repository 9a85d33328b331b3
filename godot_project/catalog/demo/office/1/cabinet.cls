// The ODB block `cabinet`, with the rules that its table cannot enforce.

package ::demo::office;
import ::ofml::oi::*;

public class Cabinet : OiOdbPlElement {
    // What the hinges carry, in metres.
    private static final var sWidestDoor = 0.6, sTallestGlassDoor = 1.6;

    public func initialize(pFa, pNa) {
        OiOdbPlElement::initialize(pFa, pNa);
        offer(@WIDTH, ["@width", 0.7, 1.4, "@L", "f"], 1.0);
        offer(@HEIGHT, ["@height", 0.5, 2.0, "@L", "f"], 0.78);
        offer(@DEPTH, ["@depth", 0.35, 0.6, "@L", "f"], 0.44);
        offer(@LAYOUT, ["@layout", NULL, NULL, NULL, "ch @MIXED @DOORS @DRAWERS"], @MIXED);
        offer(@DOORS, ["@doors", NULL, NULL, NULL, "ch @SOLID @GLASS"], @SOLID);
        offer(@BODY, ["@body", NULL, NULL, NULL, Finishes::sWoods], @OAK);
        offer(@FRONT, ["@front", NULL, NULL, NULL, Finishes::sFronts], @WHITE);
        setArticleSpec("cabinet");
    }

    // The properties are the block's parameters, except that it takes materials and not finishes.
    public func getOdbInfo() {
        var tInfo = OiOdbPlElement::getOdbInfo();
        tInfo[@BODY] = Finishes::material(tInfo[@BODY]);
        tInfo[@FRONT] = Finishes::material(tInfo[@FRONT]);
        return tInfo;
    }

    public func propsChanged(pKeys, pDoChecks) {
        var tHasDoors = getPropValue(@LAYOUT) != @DRAWERS;
        if (pDoChecks && tHasDoors && !doorsFit()) return 0;
        if (!tHasDoors) getDynamicProps()[@DOORS] = @SOLID;
        setPropState(@DOORS, tHasDoors);
        return OiOdbPlElement::propsChanged(pKeys, pDoChecks);
    }

    private func doorsFit() {
        if (getPropValue(@WIDTH) / 2.0 > sWidestDoor) {
            oiOutput(@ERROR, ["@doorTooWide", sWidestDoor]);
            return 0;
        }
        if (getPropValue(@DOORS) == @GLASS && getPropValue(@HEIGHT) > sTallestGlassDoor) {
            oiOutput(@ERROR, ["@glassTooTall", sTallestGlassDoor]);
            return 0;
        }
        return 1;
    }

    private func offer(pKey, pDefinition, pValue) {
        setupProperty(pKey, pDefinition, getPropertyKeys().size());
        getDynamicProps()[pKey] = pValue;
    }
}
