package dev.requestarena.web;

import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import org.springframework.boot.SpringBootConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.EnableAsync;

import dev.requestarena.memory.ChunkPool;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/** An application with a handler for each way in which a request can run and end. */
@SpringBootConfiguration(proxyBeanMethods = false)
@EnableAutoConfiguration
@EnableAsync
@Import({ Probe.class, SyncHandlers.class, SyncHandlers.Scoped.class, SyncHandlers.Scratch.class,
		SyncHandlers.ErrorPage.class, SyncHandlers.CatchAll.class, AsyncHandlers.class, AsyncHandlers.Background.class,
		ThreadHandlers.class, ReservingHandlers.class, OutlivingHandlers.class, OutlivingHandlers.Filler.class,
		OutlivingHandlers.Part.class, OutlivingHandlers.LazySingleton.class, OutlivingHandlers.FailingSingleton.class })
class Scenarios {

	static final long MB = 1024 * 1024;

	static final HttpClient CLIENT = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	/** Allocates ahead of the handler when a header says how much. */
	@Bean
	Filter allocatingFilter(Probe probe) {
		return (request, response, chain) -> {
			String bytes = ((HttpServletRequest) request).getHeader("Filter-Bytes");
			if (bytes != null && request.getDispatcherType() == DispatcherType.REQUEST) {
				request.setAttribute("early", probe.take(Long.parseLong(bytes)));
			}
			if (((HttpServletRequest) request).getHeader("Filter-Fatal") != null) {
				throw new OutOfMemoryError("as asked");
			}
			chain.doFilter(request, response);
		};
	}

	static RunningApplication application(String... properties) {
		return new RunningApplication(Scenarios.class,
				Stream.concat(
						Stream.of("arena.request.limit=8MB", "arena.total-limit=64MB", "arena.response-header=true",
								"server.tomcat.max-keep-alive-requests=-1", "server.shutdown=immediate",
								"springdoc.api-docs.enabled=false", "logging.level.org.apache.catalina=off",
								"logging.level.org.springframework.web=error", "logging.level.dev.requestarena=error"),
						Stream.of(properties))
					.toArray(String[]::new));
	}

	static CompletableFuture<HttpResponse<String>> send(RunningApplication app, String path, String... headers) {
		HttpRequest.Builder request = HttpRequest.newBuilder(app.uri(path)).timeout(Duration.ofSeconds(60));
		if (headers.length > 0) {
			request.headers(headers);
		}
		return CLIENT.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString());
	}

	static HttpResponse<String> get(RunningApplication app, String path, String... headers) {
		return send(app, path, headers).join();
	}

	static void eventually(Runnable assertion) {
		await().pollDelay(Duration.ZERO)
			.pollInterval(Duration.ofMillis(5))
			.atMost(Duration.ofSeconds(30))
			.untilAsserted(assertion::run);
	}

	/**
	 * Waits until every counter is back at zero, and checks that no handler saw a fault.
	 */
	static void assertSettles(RunningApplication app) {
		ArenaMonitor monitor = app.bean(ArenaMonitor.class);
		ChunkPool pool = app.bean(ChunkPool.class);
		eventually(() -> {
			assertThat(monitor.liveRequests(10)).isEmpty();
			assertThat(monitor.statistics().usedBytes()).isZero();
			assertThat(monitor.admission().queue()).isEmpty();
			assertThat(monitor.admission().grantedBytes()).isZero();
			assertThat(monitor.outsideRequests().heldBytes()).isZero();
			assertThat(monitor.spool().memoryBytes() + monitor.spool().fileBytes() + monitor.spool().bodies()).isZero();
			assertThat(pool.poolStatistics().inUseBytes()).isZero();
			assertThat(pool.poolStatistics().reservedBytes()).isZero();
		});
		assertThat(app.bean(Probe.class).faults).isEmpty();
	}

}
