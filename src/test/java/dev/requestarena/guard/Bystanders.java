package dev.requestarena.guard;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

import dev.requestarena.support.Database;

/**
 * The clients that must not notice the loads: small requests, and one streamed export
 * after another. They are paced, so that they are always there and cost little.
 */
final class Bystanders implements AutoCloseable {

	/** Enough that an export allocates more than the whole heap. */
	private static final int EXPORT_ROWS = 150_000;

	private static final int ROWS_BETWEEN_PAUSES = 1000;

	private final CountDownLatch closed = new CountDownLatch(1);

	private final Ledger ledger;

	private final Supplier<Tally> current;

	private final List<Thread> clients;

	private int id;

	/**
	 * @param current the tally of the load that is running
	 */
	Bystanders(Ledger ledger, Supplier<Tally> current) {
		this.ledger = ledger;
		this.current = current;
		this.clients = List.of(repeat(Tally.SMALL, this::small), repeat(Tally.EXPORT, this::export));
	}

	private Thread repeat(String kind, Callable<String> request) {
		return Thread.ofPlatform().daemon().start(() -> {
			do {
				try {
					String fault = request.call();
					this.current.get().bystander(kind, fault);
				}
				catch (Exception ex) {
					this.current.get().bystander(kind, ex.toString());
				}
			}
			while (pause());
		});
	}

	/** Returns at once, with false, after {@link #close()}. */
	private boolean pause() {
		try {
			return !this.closed.await(50, TimeUnit.MILLISECONDS);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			return false;
		}
	}

	/** Sends a query or a small body, by turns, and returns what was wrong or null. */
	private String small() throws IOException, InterruptedException {
		boolean query = ++this.id % 2 == 0;
		HttpRequest.Builder request = query ? this.ledger.request("/entries/" + this.id)
				: this.ledger.request("/invoices")
					.header("Content-Type", "application/json")
					.POST(BodyPublishers.ofString("{\"items\":[{\"name\":\"pen\"}]}"));
		Tally tally = this.current.get();
		long start = System.nanoTime();
		HttpResponse<String> reply = this.ledger.client.send(request.build(), BodyHandlers.ofString());
		tally.smallTook(Duration.ofNanos(System.nanoTime() - start));
		return (reply.statusCode() == 200 && reply.body().equals(query ? Database.entry(this.id) : "1")) ? null
				: Tally.describe(reply);
	}

	/** Checks every line of an export, and returns what was wrong or null. */
	private String export() throws IOException, InterruptedException {
		HttpResponse<InputStream> reply = this.ledger.client
			.send(this.ledger.request("/export?rows=" + EXPORT_ROWS).build(), BodyHandlers.ofInputStream());
		try (BufferedReader lines = new BufferedReader(new InputStreamReader(reply.body(), StandardCharsets.UTF_8))) {
			for (int row = 1; row <= EXPORT_ROWS; row++) {
				String line = lines.readLine();
				if (!Database.entry(row).equals(line)) {
					return reply.statusCode() + ", and line " + row + " is " + line;
				}
				if (row % ROWS_BETWEEN_PAUSES == 0) {
					pause();
				}
			}
			return (reply.statusCode() == 200 && lines.readLine() == null) ? null
					: reply.statusCode() + ", or too long";
		}
	}

	/** Lets the requests under way finish at full speed. */
	@Override
	public void close() throws InterruptedException {
		this.closed.countDown();
		for (Thread client : this.clients) {
			if (!client.join(Duration.ofSeconds(60))) {
				client.interrupt();
				this.current.get().fault("a bystander's request never ended");
			}
		}
	}

}
