package org.mescore.bridge;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mescore.analysis.internal.store.Json;
import org.mescore.analysis.internal.store.Node;

/** Of each 2 × 2 table below, Firth's estimate adds a half to every cell. */
class BridgeTest {
    private static final String FORMULA = "y ~ arm";

    @TempDir
    Path folder;

    private final ByteBuffer sent = ByteBuffer.allocate(1 << 22).order(ByteOrder.LITTLE_ENDIAN);
    private int requests;

    private record Reply(Node json, Map<String, double[]> arrays) {}

    private void texts(List<String> texts) {
        texts.forEach(text -> sent.put((text + "\0").getBytes(StandardCharsets.UTF_8)));
    }

    /** The even rows are in the second level, where all have the event; of the others, half do. Rows are numbered 10, 20 and so on. */
    private void ask(int rows, List<String> levels, String command, String... arguments) {
        sent.putInt(++requests).putInt(2 + arguments.length).putInt(4).putInt(rows);
        texts(Stream.of(List.of(command, folder.toString()), List.of(arguments), List.of("y", "dose", "arm", ""))
                .flatMap(List::stream)
                .toList());
        sent.putInt(0).putInt(1).putInt(3).putInt(4);
        IntStream.range(0, rows).forEach(i -> sent.putDouble(i % 4 == 1 ? 0 : 1));
        IntStream.range(0, rows).forEach(i -> sent.putDouble(i < 8 ? 0.3f : 0.5f));
        sent.putInt(levels.size());
        texts(levels);
        IntStream.range(0, rows).forEach(i -> sent.putInt(2 - i % 2));
        IntStream.range(0, rows).forEach(i -> sent.putInt(10 * i + 10));
    }

    private void ask(int rows, String command, String... arguments) {
        ask(rows, List.of("placébo", "drug"), command, arguments);
    }

    private List<Reply> replies() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Bridge.serve(
                new Requests(Channels.newChannel(new ByteArrayInputStream(sent.array(), 0, sent.position()))),
                new Replies(Channels.newChannel(out)));
        return replies(out.toByteArray());
    }

    private List<Reply> replies(byte[] bytes) throws IOException {
        ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        assertThat(in.getInt()).isEqualTo(Replies.GREETING);
        assertThat(in.getInt()).isPositive();
        List<Reply> replies = new ArrayList<>();
        while (in.hasRemaining()) {
            int id = in.getInt();
            byte[] text = new byte[in.getInt()];
            if (id != 0) {
                assertThat(id).isEqualTo(replies.size() + 1);
                in.get(text);
                Node json = Json.read(new ByteArrayInputStream(text));
                Map<String, double[]> arrays = new LinkedHashMap<>();
                json.get("arrays")
                        .fields(Node::number)
                        .forEach((name, size) -> arrays.put(
                                name,
                                IntStream.range(0, size.intValue())
                                        .mapToDouble(i -> in.getDouble())
                                        .toArray()));
                replies.add(new Reply(json, arrays));
            }
        }
        assertThat(replies).hasSize(requests);
        sent.clear();
        requests = 0;
        return replies;
    }

    private static double last(Reply fit) {
        List<Double> estimates = fit.json
                .get("result")
                .get("coefficients")
                .items(c -> c.get("estimate").number());
        return estimates.get(estimates.size() - 1);
    }

    @Test
    void aLongTableIsFittedAndItsModelPredicts() throws IOException {
        ask(20_000, "fit", "formula", FORMULA);
        Reply fit = replies().get(0);
        assertThat(last(fit)).isCloseTo(Math.log(10_000.5 / 0.5), within(1e-6));
        assertThat(fit.arrays.get("fitted")[19_999]).isCloseTo(0.5, within(1e-7));
        assertThat(fit.arrays.get("residuals:response")[1]).isCloseTo(-0.5, within(1e-7));
        assertThat(fit.arrays.get("rows")).startsWith(10, 20).endsWith(200_000);
        assertThat(fit.json.get("text").text()).contains("armdrug").containsPattern("placébo .*reference");
        ask(2, "predict", "model", fit.json.get("model").text());
        Reply predicted = replies().get(0);
        assertThat(predicted.arrays.get("mean")).containsExactly(new double[] {10_000.5 / 10_001, 0.5}, within(1e-7));
        assertThat(predicted.json.get("texts").get("label").items(Node::text)).startsWith("1");
    }

    @Test
    void flagsAreKeywordsAndFilesGoToTheHostsFolder() throws IOException {
        ask(
                16,
                "fit",
                "formula",
                FORMULA,
                "where",
                "dose <= 0.3",
                "report",
                "fit.html",
                "trace",
                "true",
                "profiles",
                "true",
                "threads",
                "1",
                "format",
                "markdown");
        ask(16, "check", "formula", FORMULA);
        ask(16, "compare", "formula", FORMULA, "methods", "firth,cauchy", "seed", "2");
        List<Reply> replies = replies();
        Node fit = replies.get(0).json;
        assertThat(last(replies.get(0))).isCloseTo(Math.log(4.5 / 0.5), within(1e-6));
        assertThat(folder.resolve("fit.html")).content().contains("Separation by arm");
        assertThat(fit.get("warnings").items(Node::text)).anyMatch(text -> text.startsWith("Left out 8 rows"));
        assertThat(fit.get("log").items(Node::text)).isNotEmpty().allMatch(line -> line.startsWith("iteration"));
        assertThat(fit.get("profiles").items(point -> point.get("term").text())).contains("armdrug");
        assertThat(fit.get("text").text()).contains("| ---");
        assertThat(replies.get(1)
                        .json
                        .get("result")
                        .get("separation")
                        .get("rows")
                        .numbers())
                .startsWith(10, 30);
        assertThat(replies.get(2).json.get("texts").get("method").items(Node::text))
                .containsExactly("firth", "cauchy");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "fit | metod | firth | Did you mean 'method'",
                "fit | level | high | level takes a number",
                "fit | formula | y ~ 1 | formula takes one value",
                "fit | weight_type | sampling | name it with weights=.",
                "fit | sheet | 2 | how to read a file",
                "predict | format | csv | no format",
                "scan | seed | 1 | no command"
            })
    void anErrorNamesTheKeywordAndTheNextRequestIsAnswered(String command, String name, String value, String message)
            throws IOException {
        ask(8, command, "formula", FORMULA, name, value);
        ask(8, List.of("a", "a "), "fit", "formula", FORMULA);
        ask(8, "fit", "formula", FORMULA);
        List<Reply> replies = replies();
        assertThat(replies.get(0).json.get("error").text()).contains(message);
        assertThat(replies.get(1).json.get("error").text()).contains("two levels that read as 'a'");
        assertThat(last(replies.get(2))).isCloseTo(Math.log(9), within(1e-6));
    }

    private static Process start(long host) throws IOException {
        return new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-cp",
                        System.getProperty("java.class.path"),
                        Bridge.class.getName(),
                        String.valueOf(host))
                .start();
    }

    @Test
    void theProcessEndsWithItsInputOrWithItsHost() throws IOException, InterruptedException {
        Process one = start(ProcessHandle.current().pid());
        Process other = start(one.pid());
        ask(8, "fit", "formula", FORMULA);
        one.getOutputStream().write(sent.array(), 0, sent.position());
        one.getOutputStream().close();
        assertThat(last(replies(one.getInputStream().readAllBytes()).get(0))).isCloseTo(Math.log(9), within(1e-6));
        assertThat(other.waitFor(1, TimeUnit.MINUTES)).isTrue();
    }

    @Test
    void onlyWorkHasABeat() throws IOException {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Replies replies = new Replies(Channels.newChannel(out));
        replies.beat();
        replies.startWork();
        replies.beat();
        assertThat(out.toByteArray()).isEqualTo(new byte[8]);
    }
}
