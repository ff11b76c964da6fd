package org.mescore.core.internal.glm;

import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.mescore.api.Constraint;
import org.mescore.api.Parameter;
import org.mescore.api.Solver;
import org.mescore.core.ColumnSummary;
import org.mescore.core.Family;
import org.mescore.core.Link;
import org.mescore.core.Regression;
import org.mescore.core.internal.design.Design;
import org.mescore.core.internal.family.FamilyRows;
import org.mescore.core.internal.model.Completion;
import org.mescore.core.internal.model.ModelProblem;
import org.mescore.core.rows.Rows;

/** The one implementation of {@link Regression}. */
public final class GlmProblem extends ModelProblem implements Regression {
    private final Glm glm;

    /** Stated spans, in place of those that the columns suggest. */
    private final @Nullable List<Parameter> stated;

    public GlmProblem(Design design, Family family, Link link) {
        this(new Glm(design, FamilyRows.of(family, link)));
    }

    public GlmProblem(Glm glm) {
        this(glm, null);
    }

    private GlmProblem(Glm glm, @Nullable List<Parameter> stated) {
        super(glm);
        this.glm = glm;
        this.stated = stated;
    }

    private GlmProblem(GlmProblem like, List<Constraint> constraints, @Nullable List<Parameter> stated) {
        super(like, constraints);
        glm = like.glm;
        this.stated = stated;
    }

    /** The same model with other responses, which a function of the block gives. They are not checked. */
    public GlmProblem withResponses(Rows.Change change) {
        return new GlmProblem((Glm) glm.with(glm.model(), glm.rows().map(glm.size(), change)), stated);
    }

    /** The same regression, where every coefficient is known to be plausible within ±half. */
    public GlmProblem withSpan(double half) {
        return new GlmProblem(
                this,
                constraints(),
                terms().stream()
                        .map(term -> Parameter.named(term).withSpan(-half, half))
                        .toList());
    }

    /** What every fit of this design is warned of, whatever its response. */
    public List<String> designWarnings() {
        return new Completion(glm).designWarnings();
    }

    @Override
    public Regression withConstraints(List<Constraint> replacement) {
        return new GlmProblem(this, replacement, stated);
    }

    @Override
    public Optional<String> refusal(Solver solver) {
        return Optional.empty();
    }

    @Override
    protected double[] centres() {
        return new double[glm.size()];
    }

    @Override
    public List<Parameter> parameters() {
        return stated != null ? stated : super.parameters();
    }

    @Override
    public Glm likelihood() {
        return glm;
    }

    @Override
    public Family family() {
        return glm.model().family();
    }

    @Override
    public Link link() {
        return glm.model().link();
    }

    @Override
    public boolean hasIntercept() {
        return glm.coordinates().hasIntercept();
    }

    @Override
    public List<String> allTerms() {
        return glm.coordinates().allTerms();
    }

    @Override
    public long observations() {
        return glm.observations();
    }

    @Override
    public List<ColumnSummary> columns() {
        return glm.coordinates().columns();
    }

    @Override
    public String kernels() {
        return glm.kernels().id();
    }
}
