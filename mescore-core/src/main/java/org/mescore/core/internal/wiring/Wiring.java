package org.mescore.core.internal.wiring;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.DoublePredicate;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Fit;
import org.mescore.api.InputException;
import org.mescore.api.Kernels;
import org.mescore.api.Request;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.internal.design.Design;
import org.mescore.core.internal.design.DesignCoordinates;
import org.mescore.core.internal.design.LocalDesign;
import org.mescore.core.internal.design.Outcomes;
import org.mescore.core.internal.family.FamilyRows;
import org.mescore.core.internal.glm.Glm;
import org.mescore.core.internal.glm.GlmProblem;
import org.mescore.core.internal.glm.RowSum;
import org.mescore.core.internal.inference.Profiles;
import org.mescore.core.internal.inference.Restricted;
import org.mescore.core.internal.model.ModelProblem;
import org.mescore.core.internal.model.PlainExpansion;
import org.mescore.core.internal.model.Section;
import org.mescore.core.internal.rows.LocalRows;
import org.mescore.core.internal.rowsum.Evaluation;
import org.mescore.core.internal.rowsum.RowExpansion;
import org.mescore.core.kit.Approximation;
import org.mescore.core.kit.Metric;
import org.mescore.core.kit.Monitor;
import org.mescore.core.kit.Objective;
import org.mescore.core.kit.Optimum;
import org.mescore.core.model.Coordinates;
import org.mescore.core.model.Expansion;
import org.mescore.core.model.Inequalities;
import org.mescore.core.model.Inference;
import org.mescore.core.model.Likelihood;
import org.mescore.core.model.LikelihoodProblem;
import org.mescore.core.model.ModelData;
import org.mescore.core.model.ModelType;
import org.mescore.core.rows.Block;
import org.mescore.core.rows.LinearRows;
import org.mescore.core.rows.RowLikelihood;
import org.mescore.core.rows.RowModel;
import org.mescore.core.rows.Rows;

/**
 * What the public contracts' factories and default methods make. They name no other implementation, so that every other internal
 * package can build on them without a circle.
 */
public final class Wiring {
    private Wiring() {}

    public static ModelType type(Family family, Link link, boolean quasi) {
        return new GlmType(family, link, quasi);
    }

    public static LinearRows linearRows(Family family, Link link, ModelData data) {
        return new GlmType(family, link, false).likelihood(data);
    }

    public static RowModel rowModel(Family family, Link link) {
        return FamilyRows.of(family, link);
    }

    /** The link of a family's rows. */
    public static Optional<Link> link(RowModel model) {
        return model instanceof FamilyRows family ? Optional.of(family.link()) : Optional.empty();
    }

    public static RowLikelihood rowLikelihood(RowModel model, ModelData data, double[] y, double[][] extras) {
        return RowSum.of(design(data, y, extras), model);
    }

    public static ModelData.Layout layout(ModelData data, double[] y, double[][] extras) {
        Design design = design(data, y, extras);
        return new ModelData.Layout(design.rows(), design.coordinates());
    }

    private static Design design(ModelData data, double[] y, double[][] extras) {
        return LocalDesign.build(data, Outcomes.of(data, y, null, extras));
    }

    public static void check(ModelData data, String what, double[] values, String rule, DoublePredicate valid) {
        Outcomes.check(what, values, data.rows(), data.rowNumbers().orElse(null), rule, valid);
    }

    public static LikelihoodProblem problem(Likelihood likelihood) {
        return likelihood instanceof Glm glm && !glm.model().isQuasi()
                ? new GlmProblem(glm)
                : new ModelProblem(likelihood);
    }

    /** The refusal of a problem that a user has implemented. */
    public static InputException foreign(LikelihoodProblem problem) {
        return new InputException("A model's problem must come from Regression.builder or LikelihoodProblem.of, not "
                + problem.getClass() + ".");
    }

    public static Coordinates coordinates(List<String> terms) {
        return DesignCoordinates.plain(terms);
    }

    public static Likelihood section(Likelihood whole, Inequalities.Face face, int[] coordinates) {
        return new Section(whole, face, coordinates);
    }

    public static Expansion expansion(
            double[] point,
            double value,
            double[] score,
            double[][] information,
            boolean exact,
            @Nullable Expansion unpenalised) {
        return new PlainExpansion(point, value, score, information, exact, unpenalised);
    }

    public static Expansion expansion(Rows rows, RowModel model, double[] point) {
        return new RowExpansion(rows, model, point, Evaluation.of(rows, model, point, false), 1, 1);
    }

    public static Rows rows(List<Block> blocks, int columns, Kernels kernels) {
        return new LocalRows(blocks, columns, kernels, 1);
    }

    public static Rows rows(double[][] x, int columns, double y, double offset, Kernels kernels) {
        return LocalRows.of(x, columns, y, offset, kernels);
    }

    /** What fills in a table's profile limits and tests, and returns any point above the top that it met. */
    public static BiFunction<Fit.Builder, Request, Optional<double[]>> profiles(
            Likelihood likelihood,
            Objective<?> objective,
            Optimum<?> top,
            double dispersion,
            boolean unbounded,
            Inference.@Nullable Terrain others) {
        return new Profiles(likelihood, objective, top, dispersion, unbounded, others)::report;
    }

    public static Metric along(Metric metric, double[][] fixed) {
        return Restricted.along(metric, fixed);
    }

    public static <L extends Approximation> Optimum<L> maximize(
            Objective<L> objective, double[][] fixed, double[] start, L atStart, Monitor<L> monitor) {
        return Restricted.maximize(objective, fixed, start, atStart, monitor);
    }
}
