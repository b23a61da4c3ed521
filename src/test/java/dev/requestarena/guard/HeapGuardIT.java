package dev.requestarena.guard;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.sun.net.httpserver.HttpServer;
import dev.requestarena.support.Database;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

/**
 * Sends each {@link Load}, singly and six at once, to an application with a small heap
 * and a real database. The table of outcomes and the application's log go to
 * {@code target/heap-guard}. These system properties vary the run:
 * <ul>
 * <li>{@code guard.collectors}: some of {@code G1,Serial,Parallel,ZGC}
 * <li>{@code guard.virtual=true}: virtual threads
 * <li>{@code guard.loads}: a regular expression for the whole names of the loads
 * <li>{@code guard.repeats}: how many passes
 * <li>{@code guard.off=true}: only report what happens without the guard
 * <li>{@code guard.options}: more options for the application's JVM, between commas
 * <li>{@code database.url}: see {@link Database}
 * </ul>
 */
class HeapGuardIT {

	private static final boolean GUARDED = !Boolean.getBoolean("guard.off");

	private static final boolean VIRTUAL = Boolean.getBoolean("guard.virtual");

	private Database database;

	private HttpServer bank;

	private Ledger ledger;

	private Bystanders bystanders;

	private volatile Tally current;

	static Stream<String> collectors() {
		return listed("guard.collectors", "G1,Serial");
	}

	private static Stream<String> listed(String property, String otherwise) {
		return Stream.of(System.getProperty(property, otherwise).split(",")).filter((each) -> !each.isEmpty());
	}

	@BeforeEach
	void prepare() throws Exception {
		this.database = Database.find().orElseGet(() -> {
			System.err.println("HeapGuardIT is skipped, since " + Database.MISSING);
			return abort(Database.MISSING);
		});
		this.database.fill();
		byte[] statement = Load.events().getBytes(StandardCharsets.US_ASCII);
		this.bank = HttpServer.create(new InetSocketAddress(InetAddress.ofLiteral("127.0.0.1"), 0), 0, "/",
				(exchange) -> {
					try (exchange) {
						exchange.getResponseHeaders().add("Content-Type", "application/json");
						exchange.sendResponseHeaders(200, statement.length);
						exchange.getResponseBody().write(statement);
					}
				});
		this.bank.setExecutor(Thread::startVirtualThread);
		this.bank.start();
	}

	@AfterEach
	void stop() throws InterruptedException {
		stopLedger();
		if (this.bank != null) {
			this.bank.stop(0);
		}
	}

	@ParameterizedTest
	@MethodSource("collectors")
	void survivesEveryLoadWhileOthersAreServed(String collector) throws Exception {
		List<Tally> tallies = Load.all()
			.stream()
			.filter((load) -> load.name().matches(System.getProperty("guard.loads", ".*")))
			.flatMap((load) -> Stream.of(new Tally(load, 1), new Tally(load, 6)))
			.toList();
		assertThat(tallies).as("the loads that guard.loads matches").isNotEmpty();
		String name = collector + (VIRTUAL ? "-virtual" : "") + (this.database.isPostgres() ? "" : "-mariadb")
				+ (GUARDED ? "" : "-unguarded");
		Path folder = Files.createDirectories(Path.of("target", "heap-guard"));
		Path log = Files.writeString(folder.resolve(name + ".log"), "");
		Path table = folder.resolve(name + ".md");
		for (int pass = 0; pass < Integer.getInteger("guard.repeats", 1); pass++) {
			for (Tally tally : tallies) {
				this.current = tally;
				if (this.ledger == null) {
					startLedger(collector, log);
				}
				run(tally);
				write(tallies, table);
			}
		}
		if (this.ledger != null) {
			this.bystanders.close();
		}
		write(tallies, table);
		if (GUARDED) {
			assertThat(faults(tallies)).as("the faults in " + table).isEmpty();
			this.ledger.awaitRest();
		}
	}

	private void startLedger(String collector, Path log) throws IOException, InterruptedException {
		List<String> options = new ArrayList<>(List.of("-XX:+Use" + collector.replace("GC", "") + "GC",
				"-Darena.heap.guard.enabled=" + GUARDED, "-Dspring.threads.virtual.enabled=" + VIRTUAL,
				"-Dspring.datasource.url=" + this.database.plainUrl(), "-Dledger.replica-url=" + this.database.tlsUrl(),
				"-Dledger.bank-url=http://127.0.0.1:" + this.bank.getAddress().getPort()));
		listed("guard.options", "").forEach(options::add);
		this.ledger = new Ledger(options, log);
		// The first request loads many classes, which is no delay of the guard's.
		this.ledger.client.send(this.ledger.request("/entries/1").build(), BodyHandlers.discarding());
		this.bystanders = new Bystanders(this.ledger, () -> this.current);
	}

	private void stopLedger() throws InterruptedException {
		if (this.ledger != null) {
			this.ledger.close();
			this.ledger = null;
		}
		if (this.bystanders != null) {
			this.bystanders.close();
		}
	}

	private void run(Tally tally) throws Exception {
		String reason = UUID.randomUUID().toString();
		HttpRequest request = tally.load.request(this.ledger.address, reason);
		long start = System.nanoTime();
		List<CompletableFuture<String>> replies = Stream.generate(() -> send(request, tally))
			.limit(tally.width)
			.toList();
		List<String> outcomes = replies.stream().map(CompletableFuture::join).toList();
		Duration time = Duration.ofNanos(System.nanoTime() - start);
		if (this.ledger.isDead()) {
			String cause = this.ledger.causeOfDeath();
			tally.run(false, List.of(cause), time);
			tally.fault(cause);
			stopLedger();
			return;
		}
		tally.run(true, outcomes, time);
		int served = Collections.frequency(outcomes, "200");
		if (tally.load.name().equals(Load.FITS) && served == 0) {
			tally.fault("none finished: " + outcomes);
		}
		if (tally.load.name().equals(Load.WRITES)
				&& this.database.count("audit where reason = '" + reason + "'") != served) {
			tally.fault("the rows that were committed are not those of the requests that were served");
		}
	}

	private CompletableFuture<String> send(HttpRequest request, Tally tally) {
		return this.ledger.client.sendAsync(request, BodyHandlers.ofString())
			.orTimeout(90, TimeUnit.SECONDS)
			.handle((reply, failure) -> {
				if (failure == null && isRight(reply, tally.load)) {
					return "" + reply.statusCode();
				}
				tally.fault((failure != null) ? "no whole reply: " + failure : Tally.describe(reply));
				return (failure != null) ? "no whole reply" : "wrong " + reply.statusCode();
			});
	}

	private static boolean isRight(HttpResponse<String> reply, Load load) {
		return switch (reply.statusCode()) {
			case 200 -> reply.body().equals(load.answer());
			case 400 -> load.answer().equals(Load.INVALID);
			case 413, 503 ->
				reply.headers().firstValue("Content-Type").orElse("").startsWith("application/problem+json")
						&& reply.body().startsWith("{") && reply.body().contains("\"status\":" + reply.statusCode());
			default -> false;
		};
	}

	private static List<String> faults(List<Tally> tallies) {
		return tallies.stream().flatMap((tally) -> tally.faults().stream()).toList();
	}

	private static void write(List<Tally> tallies, Path table) throws IOException {
		Files.writeString(table, Tally.HEADINGS + tallies.stream().map(Tally::row).collect(Collectors.joining())
				+ faults(tallies).stream().map((fault) -> "\n- " + fault).collect(Collectors.joining()) + "\n");
	}

}
