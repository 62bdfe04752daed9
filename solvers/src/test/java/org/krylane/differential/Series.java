package org.krylane.differential;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Makes the matrices of one seed: most often one, and else a few on one pattern. */
final class Series {
    private final Dice dice;
    private final Structure structure;
    private final int n;
    private final boolean keepsSymmetry;

    /** A matrix in natural units. It is exact if a defect has made it singular. */
    private record Model(Draft m, String name, boolean exact) {}

    private Series(long seed) {
        dice = new Dice(seed).of("series");
        structure = dice.pick(Structure.values());
        n = dice.chance(0.025)
                ? (int) (60 * StrictMath.pow(5, dice.between(0, 1)))
                : dice.from(1, dice.pick(6, 20, 60, 60));
        keepsSymmetry = dice.chance(0.65);
    }

    static List<Step> of(long seed) {
        return new Series(seed).steps();
    }

    private List<Step> steps() {
        int length = dice.chance(0.75) ? 1 : dice.from(2, n > 60 ? 3 : 5);
        List<Model> models = new ArrayList<>(List.of(model(0, dice.chance(0.18))));
        while (models.size() < length) {
            models.add(next(models));
        }
        sharePattern(models);
        boolean symmetric = keepsSymmetry && models.get(0).m().isSymmetric();
        boolean exact = models.stream().anyMatch(Model::exact);
        Units units = UnitChoice.draw(n, symmetric, exact, dice);
        List<Step> steps = new ArrayList<>();
        for (Model model : models) {
            units = steps.isEmpty() || dice.chance(0.65) ? units : UnitChoice.draw(n, symmetric, exact, dice);
            String family = (structure + " n=" + n + ", " + model.name() + ", units " + units.name());
            steps.add(Step.of(
                    steps.size(), family.toLowerCase(Locale.ROOT), model.m().in(units), units, dice));
        }
        return steps;
    }

    private Model model(int draw, boolean singular) {
        Draft m = structure.make(n, dice.of("shape"), dice.of("values " + draw));
        if (singular) {
            Defect defect = dice.chance(0.2) ? Defect.FLOATING : dice.pick(Defect.values());
            defect.apply(m, dice);
            return new Model(m, defect.name(), true);
        }
        if (dice.chance(0.06)) {
            return nearlySingular(m);
        }
        Values values = dice.pick(Values.values());
        values.apply(m, dice);
        if (dice.chance(0.15)) {
            Values more = dice.pick(Values.DUST, Values.PENALTIES, Values.IDENTITY_ROWS_AND_COLUMNS);
            more.apply(m, dice);
            return new Model(m, values + " and " + more, false);
        }
        return new Model(m, values.name(), false);
    }

    /** Moves the diagonal of a singular matrix, so that conditions on both sides of moderate are met. */
    private Model nearlySingular(Draft m) {
        Defect defect = dice.pick(Defect.FLOATING, Defect.HIDDEN_NULL_VECTOR, Defect.COMBINED_ROWS);
        defect.apply(m, dice);
        double distance = dice.powerOfTen(-16, -4);
        for (int i = 0; i < n; i++) {
            m.add(i, i, distance * m.scale(i) * dice.between(0.5, 1));
        }
        return new Model(m, "nearly " + defect, false);
    }

    private Model next(List<Model> before) {
        Model last = before.get(before.size() - 1);
        Model first = before.get(0);
        return switch (dice.below(last.exact() ? 4 : 8)) {
            case 0 -> new Model(first.m().copy(), first.name(), first.exact());
            case 1 -> model(0, false);
            case 2, 3 -> model(before.size(), false);
            case 4, 5 -> model(0, true);
            default -> drifted(last);
        };
    }

    /** Moves each entry a little, as a time step does, and keeps any symmetry. */
    private Model drifted(Model model) {
        Draft m = model.m().copy();
        double size = dice.pick(1e-6, 1e-2, 0.2);
        double[] change = new double[n];
        for (int i = 0; i < n; i++) {
            change[i] = dice.between(-size, size);
        }
        m.change((i, j, v) -> v * (1 + (change[i] + change[j]) / 2));
        return new Model(m, model.name() + " drifted", false);
    }

    /** Stores a zero wherever another of the series has an entry. */
    private void sharePattern(List<Model> models) {
        if (dice.chance(0.5)) {
            models.forEach(model -> model.m().dropZeros());
        }
        Draft pattern = new Draft(n);
        models.forEach(model -> model.m().forEach((i, j, v) -> pattern.set(i, j, 0)));
        models.forEach(model -> pattern.forEach((i, j, v) -> model.m().add(i, j, 0)));
    }
}
