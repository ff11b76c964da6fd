package org.mescore.api;

import java.security.CodeSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/** The providers of one service, by id, and what went wrong in loading them. */
final class Providers<T> {
    /** A class path that cannot be listed fails at every step, so the search must end by count. */
    private static final int MAX_FAULTS = 100;

    private final String noun;
    private final Map<String, T> byId = new TreeMap<>();
    private final Map<String, String> contested = new TreeMap<>();
    private final List<String> faults = new ArrayList<>();

    Providers(Class<T> service, String noun, Function<T, String> idOf, ClassLoader loader) {
        this.noun = noun;
        Map<String, List<T>> found = new TreeMap<>();
        Set<String> loaded = new HashSet<>();
        List<String> errors = new ArrayList<>();
        Iterator<T> providers = ServiceLoader.load(service, loader).iterator();
        boolean more = true;
        while (more && errors.size() < MAX_FAULTS) {
            try {
                more = providers.hasNext();
                if (more) {
                    T provider = providers.next();
                    found.computeIfAbsent(idOf.apply(provider), id -> new ArrayList<>())
                            .add(provider);
                    loaded.add(provider.getClass().getName());
                }
            } catch (ServiceConfigurationError | LinkageError | RuntimeException e) {
                errors.add(e + (e.getCause() == null ? "" : " (" + e.getCause() + ")"));
            }
        }
        if (!errors.isEmpty()) {
            faults.addAll(PluginFolder.blame(service, loader, loaded, errors));
        }
        found.forEach(this::register);
    }

    private void register(String id, List<T> claimants) {
        if (claimants.size() == 1) {
            byId.put(id, claimants.get(0));
            return;
        }
        List<String> origins = claimants.stream().map(Providers::origin).toList();
        String fault = "The " + noun + " '" + id + "' is defined by " + Wording.all(origins) + "; keep only one.";
        contested.put(id, fault);
        faults.add(fault);
    }

    private static String origin(Object provider) {
        CodeSource source = provider.getClass().getProtectionDomain().getCodeSource();
        return provider.getClass().getName()
                + (source == null ? "" : " in " + source.getLocation().getPath());
    }

    List<T> all() {
        return List.copyOf(byId.values());
    }

    T get(String id) {
        T provider = byId.get(id);
        if (provider == null) {
            throw new InputException(contested.getOrDefault(
                    id, "There is no " + noun + " '" + id + "'." + Wording.hint(id, byId.keySet())));
        }
        return provider;
    }

    List<String> faults() {
        return faults;
    }
}
