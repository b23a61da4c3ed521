package dev.requestarena.actuate;

import java.io.IOException;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

import dev.requestarena.guard.internal.core.Activity;
import dev.requestarena.support.Browser;
import dev.requestarena.support.RunningApplication;
import io.restassured.RestAssured;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Dimension;

import static org.assertj.core.api.Assertions.assertThat;

class LivePageIT {

	@Test
	void thePageFollowsTheArenasFromTheManagementPortAndShowsMarkupAsText() throws IOException {
		try (Browser browser = Browser.start();
				var app = new RunningApplication(WatchedApplication.class, "arena.total-limit=8MB",
						"arena.request.limit=4MB", "management.server.port=0",
						"management.endpoints.web.base-path=/manage", "management.endpoints.web.exposure.include=arena")
					.start()) {
			app.given().get("/manage/arena/page").then().statusCode(404);
			browser.driver.get("http://127.0.0.1:" + app.context().getEnvironment().getProperty("local.management.port")
					+ "/manage/arena/page");
			browser.awaitText("#limit", "8 MB");
			try (ExecutorService client = Executors.newSingleThreadExecutor()) {
				client.execute(() -> app.given().get("/hold/3145728"));
				browser.awaitText("#in-use", "3 MB");
				browser.awaitText("#live", "GET /hold/{bytes}");
				app.bean(WatchedApplication.class).permits.release();
			}
			RestAssured.given()
				.urlEncodingEnabled(false)
				.get(app.uri("/%3Cimg%20src=x%20onerror=alert(1)%3E/9000000"))
				.then()
				.statusCode(413);
			browser.awaitText("#reasons", "1 × 413");
			browser.awaitText("#routes", "GET /<img src=x onerror=alert(1)>/{bytes}");
			browser.awaitText("#idle", "3 MB");
			browser.awaitText("#classes", "3 MB");
			// One script, since the page replaces its rows every second.
			browser.driver.manage().window().setSize(new Dimension(1200, 900));
			assertThat(browser.driver.executeScript("""
					const routes = document.getElementById("routes");
					routes.tBodies[0].rows[0].cells[0].textContent = "POST /api/" + "long".repeat(30);
					return routes.parentNode.scrollWidth - routes.parentNode.clientWidth;""")).isEqualTo(0L);
			assertThat(browser.count("img")).isZero();
			assertThat(browser.element("main").getText()).doesNotContain("guard", "after collection");
			assertThat(browser.count("#chart polygon, #chart polyline.limit, #chart circle")).isEqualTo(4);
			try (Socket _ = WatchedApplication.startUpload(app.port())) {
				browser.awaitText("#spool", "1 MB");
				browser.awaitText("#spool-disk", "1 now, 640 KB on disk");
			}
			assertThat(browser.errors()).isEmpty();
			assertThat(browser.outsideRequests()).isEmpty();
			app.close();
			browser.awaitText("#status", "These figures are old");
		}
	}

	@Test
	void withTheGuardOnThePageShowsTheHeapOfEachRouteAndTheStops() {
		try (Browser browser = Browser.start();
				var app = new RunningApplication(WatchedApplication.class, "arena.heap.guard.enabled=true",
						"management.endpoints.web.exposure.include=arena")
					.start()) {
			browser.driver.get("http://127.0.0.1:" + app.port() + "/actuator/arena/page");
			browser.awaitText("#guard-level", "against a threshold of");
			app.given().get("/heap/" + (64 << 20)).then().statusCode(200);
			WatchedApplication.reportStop(app, "/<img src=x>", true, Activity.ROWS);
			browser.awaitText("#guard-routes tbody tr", "GET /heap/{bytes} 1 6");
			browser.awaitText("#guard-stops", "GET /<img src=x> 413 reading the rows of a query result 1");
			assertThat(browser.count("img")).isZero();
			assertThat(browser.count("#guard-chart polygon, #guard-chart polyline.limit")).isEqualTo(2);
			assertThat(browser.errors()).isEmpty();
		}
	}

}
