package org.krylane.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DecimalParserTest {
    private final DecimalParser parser = new DecimalParser();

    @Test
    void agreesWithTheJdkOnRandomDoublesInEveryStyle() {
        Random random = new Random(1);
        for (int i = 0; i < 60_000; i++) {
            double value = i % 2 == 0 ? Double.longBitsToDouble(random.nextLong()) : random.nextGaussian();
            if (Double.isFinite(value)) {
                check(Double.toString(value));
                check(String.format(Locale.ROOT, "%." + i % 25 + "e", value));
            }
        }
    }

    @Test
    void agreesWithTheJdkBesideAndOnTheMidpointsBetweenDoubles() {
        Random random = new Random(2);
        for (int i = 0; i < 20_000; i++) {
            double value = Math.scalb(1 + random.nextDouble(), random.nextInt(-70, 70));
            BigDecimal middle = new BigDecimal(value).add(new BigDecimal(Math.ulp(value) / 2));
            check(middle.toString());
            check(middle.round(new MathContext(17 + i % 6)).toPlainString());
        }
        Stream.of(
                        "9007199254740993",
                        "4.9e-324",
                        "2.2250738585072011e-308",
                        "1.7976931348623157e308",
                        "1e-400",
                        "-0",
                        "0e999999999999",
                        "0.99999999999999999999",
                        "1e23",
                        "000.0001",
                        "1e400")
                .forEach(this::check);
    }

    @ParameterizedTest
    @CsvSource({"1.5D+02, 150", "+.5d-1, 0.05", "3., 3", "1.0-100, 1e-100", "2.5+101, 2.5e101", "\u22124, -4"})
    void readsFortranAndTypesetForms(String text, double expected) {
        assertThat(parser.parse(text)).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"", "-", ".", "e5", "1e", "1e+", "1.0-5", "1-100", "1.2.3", "0x10", "1f", "1,5", "NaN", "1_000"})
    void refusesEverythingElse(String text) {
        assertThat(parser.parse(text)).isNaN();
    }

    private void check(String text) {
        assertThat(Double.doubleToLongBits(parser.parse(text)))
                .as(text)
                .isEqualTo(Double.doubleToLongBits(Double.parseDouble(text)));
    }
}
