package org.krylane.flow.deck;

import java.util.EnumMap;
import java.util.Map;
import java.util.regex.Pattern;

/** What each keyword of a deck's grid is, as far as single-phase permeability is concerned. */
final class Keywords {
    /** The form of a keyword's data, and whether it is used. */
    enum Kind {
        /** Starts a part of the deck. The rest of its line is decoration. */
        SECTION("RUNSPEC GRID EDIT PROPS REGIONS SOLUTION SUMMARY SCHEDULE END"),
        /** A number for each cell, which is kept. */
        ARRAY("D[XYZ] TOPS PERM[XYZ] ACTNUM PORO NTG DZNET PORV MULTPV MINPVV MULT[XYZ]-? TRAN[XYZ] MULTNUM FLUXNUM"
                + " OPERNUM WORK\\d+"),
        /** Changes arrays, by a list of records. */
        OPERATION("EQUALS COPY MULTIPLY ADD MINVALUE MAXVALUE OPERATE EQUALREG COPYREG MULTIREG ADDREG OPERATER"
                + " MULTREGP"),
        /** Obeyed in a way of its own. */
        SPECIAL("INCLUDE ENDINC PATHS SKIP SKIP100 TITLE DIMENS SPECGRID BOX ENDBOX D[XYZ]V COORD ZCORN DEPTHZ METRIC"
                + " FIELD LAB PVT-M GRIDUNIT GRIDOPTS MINPV MINPORV MINPVFIL PINCH PINCHOUT NOPINCH NONNC FAULTS"
                + " MULTFLT MULTREGT NUMRES COORDSYS"),
        /** Numbers that have no bearing: heat, diffusion, mechanics, saturations, and regions for other purposes. */
        IDLE_ARRAY("THC\\w+ HEATCRT? ROCKV DIFF(?:[XYZR]|M[XYZR]-?|MMF) DISPERC YMODULE PRATIO BIOTCOEF POELCOEF"
                + " THELCOEF THERMEXR CSTRESS SMODULUS LAME DEPTH DOMAINS RHO IONROCK PERMJFUN PLYRMDEN SOLVCONC"
                + " (?:SAT|PVT|EQL|IMB|ROCK|MISC|END|COAL|SOLV|ISOL|PINCH|NINE|MPFA|PLMIX|TRK|KR)NUM[XYZ]?-?"
                + " FIP\\w+ I?S[WG](?:L|U|CR|LPC)[XYZ]?-? I?SO[WG]CR[XYZ]?-? I?PC[WG] I?KR[WOG](?:R[WG]?)?[XYZ]?-?"
                + " SWAT SGAS SOIL SWATINIT PRESSURE TEMPI MAPAXES"),
        /** One record that has no bearing. */
        IDLE_RECORD("GRIDFILE MAPUNITS FILEUNIT GDORIENT MESSAGES? DEBUG EXTRAPMS FORMFEED BOUNDARY JFUNC PINCHXY"
                + " PARAOPTS SOLVDIRS FLUXTYPE FLUXREG PETGRID VEDEBUG RESVNUM"),
        /** One record of the names of things to print, many of which are keywords too. */
        REPORT("RPTGRIDL? RPTINIT RPTEDIT"),
        /** A list of records that has no bearing. Analytic aquifers and boundary conditions act outside the grid. */
        IDLE_LIST("THPRESFT MULTREGD MULTREGH AQUCT AQUFETP AQUANCON BC BCCON PETREL"),
        /** A list of records that would change the answer, unless it is empty. */
        UNSUPPORTED_LIST("NNC EDITNNCR? PINCHREG AQUNUM AQUCON AQUNNC COPYBOX ADDZCORN EQLZCORN COLLAPSE AMALGAM"),
        /** No data, and no bearing. */
        IDLE_SWITCH("(?:NO)?ECHO (?:NO)?WARN INIT NEWTRAN OLDTRANR? NOGGF CART DUMPFLUX RPTISOL LGRCOPY SKIP300 ENDSKIP"
                + " ENDFIN NODPPM"),
        /** Another kind of grid, or another way to give it. These are refused even in the run's description. */
        UNSUPPORTED("RADIAL SPIDER DUALPORO DUALPERM TRPLPORO GDFILE IMPORT GETDATA CARFIN RADFIN4? REFINE COARSEN PEBI"
                + " COLUMNS PYINPUT PERM(?:XY|YZ|ZX|R|THT)"),
        /** Anything else. */
        UNKNOWN("(?s).*");

        private final String names;

        Kind(String names) {
            this.names = names;
        }
    }

    private static final Map<Kind, Pattern> PATTERNS = new EnumMap<>(Kind.class);

    static {
        for (Kind kind : Kind.values()) {
            PATTERNS.put(kind, Pattern.compile(kind.names.replace(' ', '|'), Pattern.CASE_INSENSITIVE));
        }
    }

    private Keywords() {}

    static Kind kindOf(String word) {
        return PATTERNS.entrySet().stream()
                .filter(entry -> entry.getValue().matcher(word).matches())
                .findFirst()
                .orElseThrow()
                .getKey();
    }

    static boolean isArray(String word) {
        return kindOf(word) == Kind.ARRAY || kindOf(word) == Kind.IDLE_ARRAY;
    }
}
