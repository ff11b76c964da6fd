package org.mescore.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.mescore.analysis.Check;
import org.mescore.api.Separation;
import org.mescore.api.Wording;
import org.mescore.cli.output.Fields;
import org.mescore.cli.output.FitView;
import org.mescore.cli.output.Page;
import org.mescore.cli.output.Result;
import org.mescore.cli.output.TextTable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code mescore check}. */
@Command(
        sortOptions = false,
        abbreviateSynopsis = true,
        description = "Say whether and where the data are separated, without fitting.",
        footer = {"", "Example:", "  mescore check examples/endometrial.csv \"HG ~ NV + PI + EH\""})
final class CheckCommand implements Subcommand {
    @Mixin
    ModelOptions model = new ModelOptions();

    @Override
    public int run(Console console) throws IOException {
        Check check = check(console);
        result(check).print(model.common.format(), console.out());
        return check.separation().kind() == Separation.Kind.UNDECIDED ? Main.NO_ANSWER : Main.ANSWERED;
    }

    Check check(Console console) {
        Check check = model.analysis(console, model.common.registry(console)).check();
        model.warn(console, check.warnings());
        if (model.robust) {
            console.warn(List.of("--robust has no effect on a diagnosis."));
        }
        return check;
    }

    Result result(Check check) {
        Map<String, Double> direction = model.verbose ? check.direction() : Map.of();
        TextTable table =
                new TextTable().add(List.of("", "Maximum-likelihood estimate", direction.isEmpty() ? "" : "Direction"));
        List<Fields> terms = new ArrayList<>();
        check.separation().states().forEach((term, state) -> {
            table.add(List.of(term, state.label(), Wording.brief(direction.getOrDefault(term, Double.NaN))));
            terms.add(new Fields().with("term", term).with("state", state.label()));
        });
        check.separation()
                .variances()
                .forEach(own -> table.add(List.of(
                        "Variance of " + own.term() + " by " + own.group(),
                        own.state().label(),
                        "")));
        Fields json = new Fields()
                .with("observations", check.observations())
                .with("separation", Fields.of(check.separation()))
                .with("diagnosis", check.toString())
                .with("coefficients", terms)
                .with("direction", check.direction())
                .with("warnings", check.warnings());
        return new Result(
                        json,
                        terms,
                        new Page(model.title())
                                .diagnosis(check.toString())
                                .line(model.verbose ? FitView.separatedRows(check.separation()) : "")
                                .table("", table)
                                .line(
                                        direction.isEmpty()
                                                ? ""
                                                : "Along that direction the likelihood rises without end."))
                .withEvent(check.event());
    }
}
