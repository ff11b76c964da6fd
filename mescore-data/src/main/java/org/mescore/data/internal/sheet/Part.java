package org.mescore.data.internal.sheet;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import java.io.Closeable;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.CancellationException;
import java.util.function.LongConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.mescore.api.InputException;
import org.mescore.data.internal.Limits;

/** One XML file of a workbook, read an element at a time. Names are matched without their namespaces. */
final class Part implements Closeable {
    /** The most bytes between two tags: a longest cell, with every character escaped. */
    private static final int RUN = 10 * Limits.CELL;

    private static final int MAX_DEPTH = 64;

    /** A character that XML cannot hold, such as _x000D_. */
    private static final Pattern ESCAPE = Pattern.compile("_x(\\p{XDigit}{4})_");

    private final InputStream in;
    private final XMLStreamReader xml;
    private int depth;

    Part(InputStream bytes, LongConsumer read) throws IOException {
        in = new FilterInputStream(bytes) {
            private int run;

            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int count = in.read(buffer, offset, length);
                for (int i = offset; i < offset + count; i++) {
                    run = buffer[i] == '<' ? 0 : run + 1;
                }
                if (run > RUN) {
                    throw tooLong();
                }
                read.accept(Math.max(0, count));
                return count;
            }
        };
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            xml = factory.createXMLStreamReader(in);
        } catch (XMLStreamException e) {
            in.close();
            throw damaged(e);
        }
    }

    private static IOException tooLong() {
        return new IOException("it has a cell of more than " + Limits.CELL + " characters, the limit");
    }

    static IOException damaged(@Nullable Exception cause) {
        for (Throwable link = cause; link != null; link = link.getCause()) {
            if (link instanceof InputException || link instanceof CancellationException) {
                throw (RuntimeException) link;
            }
            if (link instanceof Error failure) {
                throw failure;
            }
            if (link instanceof IOException failure
                    && String.valueOf(failure.getMessage()).endsWith("the limit")) {
                return failure;
            }
        }
        return new IOException("it is not a readable xlsx workbook; save it again as .xlsx or .csv", cause);
    }

    private int advance() throws IOException {
        try {
            int event = xml.hasNext() ? xml.next() : XMLStreamConstants.END_DOCUMENT;
            depth += (event == XMLStreamConstants.START_ELEMENT ? 1 : 0)
                    - (event == XMLStreamConstants.END_ELEMENT ? 1 : 0);
            if (depth > MAX_DEPTH) {
                throw damaged(null);
            }
            return event;
        } catch (XMLStreamException | RuntimeException e) {
            throw damaged(e);
        }
    }

    /** How many elements are open, the current one included. */
    int depth() {
        return depth;
    }

    /** Moves to the next element inside the one at this depth, or with 0 anywhere; false if there is none. */
    boolean nextWithin(int outer) throws IOException {
        while (depth >= outer) {
            int event = advance();
            if (event == XMLStreamConstants.START_ELEMENT || event == XMLStreamConstants.END_DOCUMENT) {
                return event == XMLStreamConstants.START_ELEMENT;
            }
        }
        return false;
    }

    boolean is(String name) {
        return xml.getLocalName().equals(name);
    }

    /** The current element's attribute; empty if it has none. */
    String attribute(String name) {
        for (int k = 0; k < xml.getAttributeCount(); k++) {
            if (xml.getAttributeLocalName(k).equals(name)) {
                return xml.getAttributeValue(k);
            }
        }
        return "";
    }

    boolean flag(String name) {
        return attribute(name).equals("1") || attribute(name).equals("true");
    }

    /** The text of the current element, after which the reader stands. */
    String text() throws IOException {
        return collect(true);
    }

    /** The text of a string of runs. Phonetic runs spell how it is read, and are no part of it. */
    String runs() throws IOException {
        String text = collect(false);
        return text.contains("_x")
                ? ESCAPE.matcher(text)
                        .replaceAll(code ->
                                Matcher.quoteReplacement(String.valueOf((char) Integer.parseInt(code.group(1), 16))))
                : text;
    }

    private String collect(boolean all) throws IOException {
        StringBuilder text = new StringBuilder();
        int own = depth;
        int phonetic = Integer.MAX_VALUE;
        boolean taken = all;
        while (depth >= own) {
            int event = advance();
            if (event == XMLStreamConstants.START_ELEMENT) {
                phonetic = is("rPh") ? Math.min(phonetic, depth) : phonetic;
                taken = all || (is("t") && depth < phonetic);
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                phonetic = depth < phonetic ? Integer.MAX_VALUE : phonetic;
                taken = all;
            } else if (event == XMLStreamConstants.END_DOCUMENT) {
                throw damaged(null);
            } else if (taken && (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA)) {
                text.append(characters());
                if (text.length() > Limits.CELL) {
                    throw tooLong();
                }
            }
        }
        return text.toString();
    }

    /** The parser reads a text only when it is asked for, and then throws its faults unchecked. */
    private String characters() throws IOException {
        try {
            return xml.getText();
        } catch (RuntimeException e) {
            throw damaged(e);
        }
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
