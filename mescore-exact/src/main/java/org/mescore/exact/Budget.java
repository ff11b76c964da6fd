package org.mescore.exact;

import java.util.concurrent.atomic.AtomicLong;
import org.mescore.core.Execution;

/** The limits on one fit's memory and work, which its coefficients share. */
final class Budget {
    /** A fit may take so many additions for each partial sum that it may hold. */
    private static final long WORK = 1000;

    /** Thrown where a limit is passed. Its message is a clause. */
    static final class Exceeded extends RuntimeException {
        private static final long serialVersionUID = 1;

        Exceeded(String clause) {
            super(clause);
        }
    }

    private final int states;
    private final AtomicLong spent = new AtomicLong();

    Budget(int states) {
        this.states = states;
    }

    int states() {
        return states;
    }

    void hold(long count) {
        if (count > states) {
            throw new Exceeded("it needs more than " + states + " partial sums at once");
        }
    }

    void spend(long additions) {
        Execution.checkInterrupt();
        if (spent.addAndGet(additions) > WORK * states) {
            throw new Exceeded(
                    "the fit takes more than " + WORK + " additions for each of " + states + " partial sums");
        }
    }
}
