// Hands strings to each of the model's small languages. A failure of one does not stop the others.
public class Formats : OiPart {
    private static var sGiven = [STRINGS];

    public func initialize(pFa, pNa) {
        OiPart::initialize(pFa, pNa);
        var i, tDone = 0;
        for (i = 0; i < 5; i++) {
            try { attempt(i); tDone++; } catch (Object tError) {}
        }
        // Only valid strings give a result.
        if (tDone == 5) OiBlock(self, @body, [1, 1, 1]);
    }

    private func attempt(pWhich) {
        var tId = "FTXT " + sGiven[4];
        var tKey = ["size", 0, 1, @i, 1, sGiven[5]], tPrice = ["price", 0, 0, @f, 0.0, sGiven[6]];
        switch (pWhich) {
            case 0:
                offer(@Number, -12.5); offer(@Text, "größe"); offer(@Word, @OAK);
                return getProperties();
            case 1:
                return oiOutput(@MESSAGE, [sGiven[3], -7, 2.5e-7, "größe", 3, 1e300, 65]);
            case 2:
                return oiGetStringResource(sGiven[0], "de", self);
            case 3:
                oiTable(@openTbl, @([tId, @(tKey, tPrice, ["text", 0, 0, @s, "", sGiven[5]])]));
                return oiTable(@readTE, @([tId, @(tKey)]));
            case 4:
                oiDump2String(OiPart(self, @part));
                return oiReplace(self.part, sGiven[7]);
        }
    }

    private func offer(pKey, pValue) {
        setupProperty(pKey, [sGiven[0], NULL, 20, sGiven[1], sGiven[2]], NULL);
        getDynamicProps()[pKey] = pValue;
    }
}
