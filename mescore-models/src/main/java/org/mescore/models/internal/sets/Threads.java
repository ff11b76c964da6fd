package org.mescore.models.internal.sets;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiFunction;
import org.mescore.api.Kernels;
import org.mescore.core.Execution;

/** Runs a pass's tasks, each with buffers that no other uses meanwhile. */
final class Threads {
    private final Kernels kernels;
    private final int width;
    private final int count;
    private final Queue<Buffers> idle = new ConcurrentLinkedQueue<>();

    Threads(Kernels kernels, int width, int count) {
        this.kernels = kernels;
        this.width = width;
        this.count = count;
    }

    Kernels kernels() {
        return kernels;
    }

    int count() {
        return count;
    }

    <T> List<T> map(int tasks, BiFunction<Integer, Buffers, T> task) {
        return Execution.map(tasks, count, k -> {
            Buffers free = idle.poll();
            Buffers buffers = free != null ? free : new Buffers(kernels, width);
            T result = task.apply(k, buffers);
            idle.add(buffers);
            return result;
        });
    }
}
