import org.mescore.api.Fit;
import org.mescore.core.Regression;
import org.mescore.firth.FirthSolver;

/** Fits two separated rows, whose Firth slope is log 9. */
public class Consumer {
    public static void main(String[] args) {
        Fit fit = new FirthSolver().fit(Regression.logistic(new double[][] {{0}, {1}}, new double[] {0, 1}));
        System.exit(Math.abs(fit.estimates()[1] - Math.log(9)) < 1e-6 ? 0 : 1);
    }
}
