package dev.requestarena.support;

import java.io.File;
import java.time.Duration;
import java.util.List;
import java.util.logging.Level;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.openqa.selenium.By;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.abort;

/** Headless Chromium from the PATH. Nothing is downloaded to get it. */
public final class Browser implements AutoCloseable {

	public final ChromeDriver driver;

	private Browser(ChromeDriver driver) {
		this.driver = driver;
	}

	/** Skips the calling test where no browser starts, unless one was promised. */
	public static Browser start() {
		try {
			return new Browser(launch());
		}
		catch (IllegalStateException | WebDriverException ex) {
			if (Boolean.parseBoolean(System.getenv("REQUIRE_BROWSER"))) {
				throw ex;
			}
			System.out.println("SKIPPING a browser test: " + ex.getMessage());
			return abort("No browser could be started");
		}
	}

	private static ChromeDriver launch() {
		ChromeOptions options = new ChromeOptions().setBinary(find("chromium", "chromium-browser", "google-chrome"))
			.addArguments("--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
					"--disable-background-networking", "--disable-component-update", "--disable-sync",
					"--disable-dev-shm-usage", "--window-size=1280,1000",
					"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1");
		if (System.getProperty("user.name").equals("root")) {
			options.addArguments("--no-sandbox");
		}
		return new ChromeDriver(new ChromeDriverService.Builder().usingDriverExecutable(find("chromedriver")).build(),
				options);
	}

	private static File find(String... names) {
		return Pattern.compile(File.pathSeparator)
			.splitAsStream(System.getenv("PATH"))
			.flatMap((folder) -> Stream.of(names).map((name) -> new File(folder, name)))
			.filter(File::canExecute)
			.findFirst()
			.orElseThrow(() -> new IllegalStateException(names[0] + " is not on the PATH"));
	}

	public WebElement element(String selector) {
		return this.driver.findElement(By.cssSelector(selector));
	}

	public int count(String selector) {
		return ((Number) this.driver.executeScript("return document.querySelectorAll(arguments[0]).length", selector))
			.intValue();
	}

	/** Waits until an element visibly holds a text. */
	public void awaitText(String selector, String text) {
		await().atMost(Duration.ofMinutes(1))
			.pollInSameThread()
			.ignoreExceptionsInstanceOf(WebDriverException.class)
			.untilAsserted(() -> assertThat(element(selector).getText()).contains(text));
	}

	/** Returns the script errors and policy violations since the last call. */
	public List<String> errors() {
		return this.driver.manage()
			.logs()
			.get(LogType.BROWSER)
			.getAll()
			.stream()
			.filter((entry) -> entry.getLevel().equals(Level.SEVERE))
			.map(LogEntry::getMessage)
			.filter((message) -> !message.contains("the server responded with a status of 4"))
			.toList();
	}

	/** Returns what the page has loaded from any origin but its own. */
	public List<?> outsideRequests() {
		return (List<?>) this.driver
			.executeScript("return performance.getEntriesByType('resource').map((each) => each.name)"
					+ ".filter((url) => new URL(url).origin !== location.origin)");
	}

	@Override
	public void close() {
		this.driver.quit();
	}

}
