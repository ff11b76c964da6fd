package org.mescore.api;

import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipFile;

/** Opens a folder of plug-in jars, and traces a failed provider back to its jar. */
final class PluginFolder {
    private PluginFolder() {}

    static ClassLoader loader(List<Path> folders, ClassLoader parent, List<String> faults) {
        return new URLClassLoader(
                folders.stream()
                        .flatMap(folder -> jars(folder, faults).stream())
                        .toArray(URL[]::new),
                parent);
    }

    private static List<URL> jars(Path folder, List<String> faults) {
        if (!Files.isDirectory(folder)) {
            throw new InputException("The plug-in folder '" + folder + "' is not a folder.");
        }
        List<URL> jars = new ArrayList<>();
        try (Stream<Path> files = Files.list(folder)) {
            for (Path jar : files.filter(file -> file.toString().endsWith(".jar"))
                    .sorted()
                    .toList()) {
                try {
                    // A class loader skips a damaged jar without a word.
                    new ZipFile(jar.toFile()).close();
                    jars.add(jar.toUri().toURL());
                } catch (IOException e) {
                    faults.add("The plug-in " + jar + " is not a readable jar: " + e.getMessage() + ".");
                }
            }
        } catch (IOException e) {
            throw new InputException("Cannot list the plug-in folder '" + folder + "': " + e, e);
        }
        if (jars.isEmpty() && faults.isEmpty()) {
            faults.add("The plug-in folder '" + folder + "' holds no jar.");
        }
        return jars;
    }

    /** One sentence for each provider that a services file lists but that did not load. */
    static List<String> blame(Class<?> service, ClassLoader loader, Set<String> loaded, List<String> errors) {
        String resource = "META-INF/services/" + service.getName();
        List<String> faults = new ArrayList<>();
        try {
            for (URL file : Collections.list(loader.getResources(resource))) {
                String jar = file.getPath().replaceFirst("^file:", "").replace("!/" + resource, "");
                for (String name : listed(file)) {
                    if (!loaded.contains(name)) {
                        List<String> own = errors.stream()
                                .filter(error -> error.replace('/', '.').contains(name))
                                .toList();
                        faults.add("The plug-in " + jar + " failed to load " + name + ": "
                                + String.join("; ", own.isEmpty() ? errors : own));
                    }
                }
            }
        } catch (IOException e) {
            faults.add("Cannot read " + resource + ": " + e);
        }
        return faults.isEmpty() ? errors : faults;
    }

    private static List<String> listed(URL file) throws IOException {
        try (InputStream in = file.openStream()) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> line.replaceFirst("#.*", "").strip())
                    .filter(line -> !line.isEmpty())
                    .toList();
        }
    }
}
