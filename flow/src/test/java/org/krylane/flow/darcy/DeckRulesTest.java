package org.krylane.flow.darcy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.krylane.flow.Axis;
import org.krylane.io.FileFormatException;

/**
 * Keywords on three equal layers of 60, 300 and 30 mD, in cells of 200 m^3 with a porosity of a quarter. Every expected
 * value is that of resistances in series and in parallel. A semicolon stands for a line end.
 */
class DeckRulesTest {
    private static final String ROCK = "PERMX;4*60 4*300 4*30 /;COPY;PERMX PERMY /;PERMX PERMZ /;/;PORO;12*0.25 /;";
    private static final String LAYERS = "RUNSPEC;DIMENS;2 2 3 /;GRID;DX;12*10 /;DY;12*10 /;DZ;12*2 /;" + ROCK;
    private static final String MIDDLE = " 1 2 1 2 2 2 /;/;";

    @TempDir
    Path folder;

    private Reservoir read(String lines) throws IOException {
        return ReservoirFiles.reader().read(Files.writeString(folder.resolve("deck"), lines.replace(';', '\n')));
    }

    private void check(String lines, double x, double z) throws IOException {
        Darcy darcy = Darcy.in(read(lines));
        assertThat(darcy.solveAlong(Axis.X).effectivePermeability()).isCloseTo(x, within(1e-6 * x));
        assertThat(darcy.solveAlong(Axis.Z).effectivePermeability()).isCloseTo(z, within(1e-6 * z));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "EQUALS;PORO 0" + MIDDLE,
                "EQUALS;NTG 0" + MIDDLE,
                "MULTPV;4*1 4*0 4*1 /",
                "EDIT;MULTIPLY;PORV 0" + MIDDLE,
                "MULTIPLY;PORV 0.1" + MIDDLE + "MINPV;6 /",
                "MULTPV;4* 4*0.1 4* /;MINPORV;5.1 /",
                "MINPVV;4*49 4*51 4*49 /",
                "MULTNUM;4*1 4*2 4*1 /;MULTREGP;2 5 /;2 0 M /;/",
                "FIELD;MULTPV;4*1 4*0.5 4*1 /;MINPV;8.9 /",
                "GRIDUNIT;FEET /;MULTPV;4*1 4*0.5 4*1 /;MINPV;1.4 /",
                "EQUALS;PORO 0" + MIDDLE + "PINCH;1.9 /",
                "EQUALS;PORO 0.01" + MIDDLE + "MINPV;5 /;PINCH;1.9 NOGAP /",
                "EQUALS;PORO 0.01" + MIDDLE + "MINPV;5 /;PINCH;2* 1.5 /",
                "EQUALS;PORO 0.01" + MIDDLE + "MINPV;5 /;PINCH;/;NONNC"
            })
    void aLayerWithNoPoreVolumeOrTooLittleSeals(String lines) throws IOException {
        check(LAYERS + lines, 30, 0);
    }

    /** Across the layers, the half cells have the resistances 1/60, 1/300 and 1/30, and the box is 6 long. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            PINCH;/                                           | 1
            PINCHOUT                                          | 1
            PINCH;2 NOGAP /                                   | 1
            MULTZ;4*0.5 4*0.1 4*1 /;PINCH;/                   | 2
            MULTZ;4*0.5 4*0.1 4*1 /;PINCH;4* ALL /            | 10
            MULTZ;4*0.5 4*0.1 4*1 /;PINCH;3* ALL /            | 8.133333333
            MULTNUM;4*1 8*2 /;MULTREGT;1 2 0.25 Z /;/;PINCH;/ | 4
            """)
    void pinchBridgesASmallLayer(String lines, double bridge) throws IOException {
        check(LAYERS + "EQUALS;PORO 0.01" + MIDDLE + "MINPV;5 /;" + lines, 30, 6 / (0.05 * (1 + bridge)));
    }

    @Test
    void pinchBridgesALayerOfNoThickness() throws IOException {
        String deck = "DIMENS;2 2 3 /;DXV;2*10 /;DYV;2*10 /;DZV;2 0 2 /;" + ROCK;
        check(deck, 45, 0);
        check(deck + "PINCH;/", 45, 40);
    }

    /** Two inactive layers of 1 m lie between layers of 2 m, so the bridge is all that is left of a box of 6 m. */
    @Test
    void pinchTestsEachCellsThicknessAndNotTheirSum() throws IOException {
        String deck = "DIMENS;1 1 4 /;DXV;10 /;DYV;10 /;DZV;2 1 1 2 /;PERMX;4*60 /;PORO;0.2 0 0 0.2 /;";
        check(deck + "PINCH;1.5 /", 40, 90);
        check(deck + "PINCH;0.9 /", 40, 0);
    }

    /** The last column is the factor on the face between the two upper layers. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            NTG;4*1 4*0.5 4*1 /                                                   | 80  | 1
            DZNET;4*2 4*1 4*2 /                                                   | 80  | 1
            MULTX;1 0 1 0 1 0 1 0 1 0 1 0 /                                       | 130 | 1
            MULTX;12*0.25 /;MULTZ;4*0.1 8*1 /                                     | 52  | 0.1
            MULTX-;12*0.25 /;MULTZ-;4*0 4*50 4*1 /                                | 52  | 50
            MULTX;12*0 /;MULTZ;4*3 8*1 /;MULTZ;4*2 8*1 /;EDIT;MULTZ;4*2 8*1 /     | 0   | 4
            EDIT;MULTIPLY;TRANX 0.25 /;TRANZ 0.5 4* 1 1 /;/                       | 52  | 0.5
            FAULTS;F1 2 2 1 2 1 3 I- /;G 1 2 1 2 1 1 Z /;/;MULTFLT;F* 0.25 /;G 9 /;G 3 /;/ | 52 | 3
            FLUXNUM;4*1 4*2 4*3 /;MULTREGT;2* 9 2* F /;1 2 0.2 /;3 2 0.1 XY /;/ | 130 | 0.2
            FLUXNUM;4*1 8*2 /;MULTREGT;1 2 0.2 /;/ | 130 | 1
            MULTNUM;4*1 8*2 /;FLUXNUM;12*1 /;MULTREGT;1 2 0.2 /;/ | 130 | 0.2
            MULTNUM;4*1 8*2 /;FLUXNUM;4*1 8*2 /;MULTREGT;1 2 0.2 2* M /;2 1 0.5 2* F /;/ | 130 | 0.5
            MULTNUM;4*1 8*2 /;FLUXNUM;4*1 8*3 /;MULTREGT;1 2 0.2 2* M /;2* 0.5 2* F /;/ | 130 | 0.1
            MULTNUM;4*1 8*2 /;MULTREGT;1 1 0.5 Z /;1 2 0.2 /;/ | 130 | 0.1
            MULTREGT;1 1 0.25 X /;/ | 52 | 1
            MULTNUM;4*2 8*1 /;FLUXNUM;4*1 4*2 4*1 /;MULTIREG;PERMX 0.5 2 /;/ | 80 | 1
            GRIDOPTS;NO 2 /;FLUXNUM;4*1 4*2 4*1 /;MULTIREG;PERMX 0.5 2 /;/ | 130 | 1
            FLUXNUM;4*1 4*2 4*1 /;MULTREGP;2 0 /;/ | 130 | 1
            MULTIPLY;PERMX 1 1 1 1 1 1 1 /;PERMX 0.25 4* 2 2 /;PERMX 2 /;/ | 80 | 1
            BOX;1 1 1 1 1 1 /;BOX;4* 2 2 /;PERMX;4*150 /;ENDBOX | 80 | 1
            COORDSYS;1 3 INCOMP SEPARATE /;MULTIPLY;PERMX 2 /;/ | 260 | 1
            NUMRES;2 /;COORDSYS;1 1 1* JOIN /;2 3 /;MULTIPLY;PERMX 2 /;/ | 260 | 1
            MULTNUM;4*1 4*2 4*1 /;MULTIREG;PERMX 0.5 2 /;/                        | 80  | 1
            MAXVALUE;PERMX 150 /;/                                                | 80  | 1
            OPERATE;PERMX 4* 2 2 MULTA PORO 400 50 /;/                            | 80  | 1
            OPERNUM;4*1 4*2 4*1 /;OPERATER;PERMX 2 MULTX PERMY 0.5 /;/            | 80  | 1
            SKIP;MULTX;12*0 /;ENDSKIP                                             | 130 | 1
            """)
    void netRockAndMultipliersAreObeyed(String lines, double x, double factor) throws IOException {
        check(LAYERS + lines, x, 6 / (1.0 / 60 + 0.02 / factor + 11.0 / 300 + 1.0 / 30));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "==========;EDIT ===== the PORV part / 2;************",
                "THCONR;12*210 /;HEATCR;12*1e6 /;FIPZON;12*1 /;EQUALS;THCROCK 3 /;/",
                "RPTGRID;DX TRANX;FAULTS ALLNNC=1 /;RPTGRID;1 1 5*0 /",
                "MAPUNITS;METRES /;GRIDUNIT;METRES  /;MAPAXES;0 1 0 0 1 0 /;GDORIENT;INC INC INC DOWN RIGHT /",
                "NNC;/;AQUANCON;1 1 1 1 2 1 3 I- /;/;JFUNC;WATER 20 /;FAULTS;F 1 1 1 2 1 3 X /;/",
                "MINPV;49 /;PINCH;/;EDIT;DEPTH;12*2000 /"
            })
    void whatHasNoBearingIsSkipped(String lines) throws IOException {
        check(LAYERS + lines, 130, 56.25);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            SATNUM;12*1;MULTIPLY;PERMX 0.1 /;/      | line 21: SATNUM has no / at its end, and runs into 'MULTIPLY'
            NTG;12*1;UNHEARD;1 /                    | NTG has no / at its end, and runs into 'UNHEARD'
            GRIDFILE;0 1;MULTX;12*0 /               | GRIDFILE has no / at its end
            RPTGRID;DX;MULTX;12*0 /                 | RPTGRID has no / at its end, and runs into 'MULTX'
            RPTGRID;1 1;INCLUDE;'more' /            | RPTGRID has no / at its end
            EQUALS;SATNUM 1 /;NTG;12*0.5 /          | EQUALS has no / at its end, and runs into 'NTG'
            EQUALS;SATNUM 1;PERMX 5 /;/             | item 3 of EQUALS must be a whole number
            COORDSYS;1 3;MULTIPLY;PERMX 2 /;/ | COORDSYS has no / at its end
            NUMRES;2 /;COORDSYS;1 1 /;2 3 / | separates reservoir 1 from the next
            NNC;1 1 1 2 2 3 5 /;/                   | 'NNC' is not supported
            EDIT;EQUALS;TRANX 5 /;/                 | TRANX may be multiplied or set to 0
            EDIT;EQUALS;PORO 0 /;/                  | after the pore volumes
            MULTFLT;F 0 /;/                         | which is no fault
            MULTX;12*-1 /                           | the multiplier along x is -1.0
            EQUALS;PORO -1 /;/                      | is negative
            MULTIREG;PERMX 2 1 /;/                  | have not been given
            """)
    void whatIsAmissIsRefusedAtItsPlace(String lines, String message) {
        assertThatThrownBy(() -> read(LAYERS + lines))
                .isInstanceOf(FileFormatException.class)
                .hasMessageContaining(message);
    }

    /** A box of layers 1, 2 and 3 thick, turned by an angle, with one number of COORD or ZCORN moved. */
    private static String cornerPoints(double angle, int pillarFault, int depthFault) {
        double[] pillars = new double[54];
        Arrays.setAll(pillars, k -> {
            double x = 10 * (k / 6 % 3);
            double y = -7 * (k / 18);
            double[] point = {
                4e5 + x * Math.cos(angle) - y * Math.sin(angle), 6e6 + x * Math.sin(angle) + y * Math.cos(angle), k % 6
            };
            return point[k % 3] + (k == pillarFault ? 0.5 : 0);
        });
        double[] levels = {900, 901, 901, 903, 903, 906};
        return "SPECGRID;2 2 3 1 F /;COORD;"
                + Arrays.stream(pillars).mapToObj(Double::toString).collect(Collectors.joining(" ")) + " /;ZCORN;"
                + IntStream.range(0, 96)
                        .mapToObj(k -> Double.toString(levels[k / 16] + (k == depthFault ? 0.1 : 0)))
                        .collect(Collectors.joining(" "))
                + " /;" + ROCK;
    }

    @Test
    void aCornerPointGridIsReadOnlyIfItIsABox() throws IOException {
        for (double angle : new double[] {0, 0.5}) {
            check(cornerPoints(angle, -1, -1), 125, 6 / (1.0 / 60 + 2.0 / 300 + 3.0 / 30));
            assertThat(read(cornerPoints(angle, -1, -1)).cellSizes(Axis.Y))
                    .containsExactly(new double[] {7, 7}, within(1e-6));
        }
        assertThatThrownBy(() -> read(cornerPoints(0, 24, -1)))
                .hasMessageContaining("plain box, but pillar (1, 1) (counting from 0) is off");
        assertThatThrownBy(() -> read(cornerPoints(0, 28, -1))).hasMessageContaining("is not vertical");
        assertThatThrownBy(() -> read(cornerPoints(0, -1, 47)))
                .hasMessageContaining("plain box, but a corner of cell (1, 1, 1)");
    }
}
