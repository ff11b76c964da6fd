package org.example.logf;

import org.mescore.api.Solver;
import org.mescore.contract.SolverContract;

class LogFSolverTest extends SolverContract {
    @Override
    protected Solver solver() {
        return new LogFSolver();
    }

    /** The prior is on the coefficient itself, so it depends on the column's unit. */
    @Override
    protected boolean promisesRescaling() {
        return false;
    }
}
