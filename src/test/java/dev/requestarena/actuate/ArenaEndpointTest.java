package dev.requestarena.actuate;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

import dev.requestarena.guard.internal.core.GuardListener;
import dev.requestarena.support.RunningApplication;
import io.restassured.path.json.JsonPath;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class ArenaEndpointTest {

	private static final long MB = 1 << 20;

	@RegisterExtension
	static RunningApplication app = new RunningApplication(WatchedApplication.class, "arena.total-limit=8MB",
			"arena.request.limit=4MB", "management.endpoints.web.exposure.include=arena");

	private static JsonPath read(String part) {
		return app.given().get("/actuator/arena" + part).then().statusCode(200).extract().jsonPath();
	}

	@Test
	void theCountersFollowRequestsFromAllocationToRefusalAndRelease() {
		try (ExecutorService clients = Executors.newVirtualThreadPerTaskExecutor()) {
			clients.execute(() -> app.given().get("/hold/" + 3 * MB));
			clients.execute(() -> app.given().get("/hold/" + 3 * MB));
			await().atMost(Duration.ofMinutes(1)).until(() -> read("/requests").getLong("usedBytes") == 6 * MB);
			app.given().get("/take/" + 5 * MB).then().statusCode(413);
			app.given().get("/take/" + 3 * MB).then().statusCode(503);
			await().until(() -> read("/requests").getLong("active") == 2);
			assertThat(read("/pool").getLong("inUseBytes")).isEqualTo(6 * MB);
			app.bean(WatchedApplication.class).permits.release(2);
		}
		await().until(() -> read("/requests").getLong("active") == 0);
		app.given().get("/take/" + 3 * MB).then().statusCode(200);
		await().until(() -> read("/requests").getLong("active") == 0);
		JsonPath all = read("");
		assertThat(all.getMap("requests")).containsEntry("completed", 5)
			.containsEntry("usedBytes", 0)
			.containsEntry("refused", Map.of("overLimit", 1, "poolFull", 1));
		assertThat(all.getMap("pool")).containsEntry("inUseBytes", 0)
			.containsEntry("idleBytes", 6 << 20)
			.containsEntry("sizeClasses",
					List.of(Map.of("blockBytes", 3 << 20, "inUse", 0, "idle", 2, "hits", 1, "misses", 2)));
		assertThat(all.getMap("upstream")).isEqualTo(Map.of("limitBytes", 8 << 20, "heldBytes", 6 << 20, "peakBytes",
				6 << 20, "allocations", 2, "deallocations", 0));
	}

	@Test
	void nothingOfTheHeapGuardAppearsWhileItIsOff() {
		assertThat(read("").getMap("")).doesNotContainKey("guard");
		app.given().get("/actuator/arena/guard").then().statusCode(404);
		assertThat(app.context().getBeansOfType(GuardListener.class)).isEmpty();
	}

	@Test
	void anUnknownPartIsNotFound() {
		app.given().get("/actuator/arena/nothing").then().statusCode(404);
	}

}
