package org.krylane.flow.image;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import org.krylane.kernels.matrix.Grid;
import org.krylane.recipe.Parameter;
import org.krylane.recipe.Recipe;
import org.krylane.recipe.Settings;
import org.krylane.stencil.GridSizes;

/**
 * Model geometries, named like {@code core:120} or {@code core:64,seed=2,porosity=0.4}.
 *
 * <ul>
 * <li>{@code box:N} and {@code duct:N} are all pore, and take up to three sizes. Between walls that is a square duct.
 * <li>{@code spheres:N} is one period of a simple cubic array. {@code fraction}, 0.125 by default, is the solid's.
 * <li>{@code core:N} is the random core of Gurin, Il'in, Kozlov and Kuzmin, N x N x (N + 4), with two open layers at
 * each end of z. It takes {@code seed} and {@code porosity}, by default 1 and 0.5.
 * </ul>
 */
public final class ImageModels {
    private static final Parameter<Integer> SEED = Parameter.integer("seed", 1, 0, Integer.MAX_VALUE, "");
    private static final Parameter<Double> POROSITY = Parameter.fraction("porosity", 0.5, "");
    private static final Parameter<Double> FRACTION = Parameter.real(
            "fraction",
            0.125,
            value -> value > 0 && value <= Math.PI / 6,
            "above 0 and at most pi/6, where the spheres touch",
            "");

    private static final List<Recipe<BiFunction<String, Settings, VoxelImage>>> MODELS = List.of(
            Recipe.of("box", "", ImageModels::open),
            Recipe.of("duct", "", ImageModels::open),
            Recipe.of("spheres", "", ImageModels::sphere, FRACTION),
            Recipe.of(
                    "core",
                    "",
                    (size, settings) -> RandomCore.generate(
                            GridSizes.parse(size, 1).nx(), settings.get(SEED), settings.get(POROSITY)),
                    SEED,
                    POROSITY));

    private ImageModels() {}

    /** Returns whether the text has the form of a model and its size, and not that of a file's name. */
    public static boolean isModel(String text) {
        return text.matches("[A-Za-z]{2,}:[^/\\\\.,]*(,[^/\\\\]*)?")
                || MODELS.stream().anyMatch(model -> model.name().equals(text));
    }

    /**
     * Builds a model.
     *
     * @throws IllegalArgumentException if the name, the size or a parameter is not valid
     */
    public static VoxelImage image(String specification) {
        String[] words = specification.split("[:,]", -1);
        Recipe<BiFunction<String, Settings, VoxelImage>> model = Recipe.find("model", words[0], MODELS);
        if (words.length < 2) {
            throw new IllegalArgumentException("a model needs a size, as in " + model.name() + ":64");
        }
        for (String word : Arrays.asList(words).subList(2, words.length)) {
            String[] pair = word.split("=", 2);
            model = model.with(pair[0].strip(), pair.length < 2 ? "" : pair[1]);
        }
        return model.factory().apply(words[1], model.settings());
    }

    private static VoxelImage open(String size, Settings unused) {
        Grid grid = GridSizes.parse(size, 3);
        BitSet pores = new BitSet();
        pores.set(0, grid.cells());
        return new VoxelImage(grid, pores);
    }

    private static VoxelImage sphere(String size, Settings settings) {
        int n = GridSizes.parse(size, 1).nx();
        double radius = n * Math.cbrt(3 * settings.get(FRACTION) / (4 * Math.PI));
        double centre = (n - 1) / 2.0;
        return VoxelImage.of(n, n, n, (x, y, z) -> Math.hypot(Math.hypot(x - centre, y - centre), z - centre) > radius);
    }
}
