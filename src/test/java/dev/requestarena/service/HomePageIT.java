package dev.requestarena.service;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.zip.GZIPOutputStream;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.chromium.ChromiumNetworkConditions;

import dev.requestarena.support.Browser;
import dev.requestarena.support.RunningApplication;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

class HomePageIT {

	private static final String MARKUP = "<img src=x onerror=alert(1)>";

	@RegisterExtension
	static RunningApplication app = new RunningApplication(TableServiceApplication.class);

	private static Browser browser;

	@TempDir
	Path folder;

	@BeforeAll
	static void start() {
		browser = Browser.start();
	}

	@AfterAll
	static void stop() {
		if (browser != null) {
			browser.close();
		}
	}

	@BeforeEach
	void open() {
		browser.driver.get(app.uri("/").toString());
	}

	@AfterEach
	void nothingFromTheFileBecameMarkupAndNothingFailed() {
		assertThat(browser.count("img, b, i")).isZero();
		assertThat(browser.errors()).isEmpty();
		assertThat(browser.outsideRequests()).isEmpty();
	}

	private void choose(String name, byte[] content) throws IOException {
		browser.element("#file").sendKeys(Files.write(this.folder.resolve(name), content).toString());
		browser.awaitText("#columns", "Group by");
	}

	private static void tick(int column, String use) {
		browser.element("#columns tbody tr:nth-child(" + column + ") [value=" + use + "]").click();
	}

	@Test
	void aDroppedFileIsGroupedShownAndDownloadedWithItsMarkupAsText() throws IOException {
		browser.driver.executeScript("""
				const dataTransfer = new DataTransfer();
				dataTransfer.items.add(new File([arguments[0]], "sales.csv"));
				document.getElementById("drop").dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));""",
				MARKUP + ",<b>a&b+c</b>\n\"<i>x,\"\"y\"\"</i>\",0.1\n=1+1,5\n\"<i>x,\"\"y\"\"</i>\",0.2\n");
		browser.awaitText("#columns", MARKUP);
		tick(1, "by");
		tick(2, "sum");
		browser.element("#run").click();
		browser.awaitText("#preview", MARKUP + " count <b>a&b+c</b>_sum");
		browser.awaitText("#preview", "<i>x,\"y\"</i> 2 0.3");
		assertThat(browser.element("#cost").getText())
			.containsPattern("It took [1-9][\\d.]* (bytes|KB) of arena memory");
		browser.driver.executeCdpCommand("Browser.setDownloadBehavior",
				Map.of("behavior", "allow", "downloadPath", this.folder.toString()));
		browser.element("#download").click();
		Path download = this.folder.resolve("sales-grouped.csv");
		await().atMost(Duration.ofMinutes(1)).until(() -> Files.exists(download) && Files.size(download) > 0);
		assertThat(Files.readString(download)).startsWith("\uFEFF").contains("'=1+1");
	}

	@Test
	void aLargeFileShowsItsProgressAndTheFirstSortedRows() throws IOException {
		choose("orders.csv", BenchmarkFile.generate(60_000, 100, false));
		browser.element("[value=sort]").click();
		tick(1, "desc");
		ChromiumNetworkConditions slow = new ChromiumNetworkConditions();
		slow.setUploadThroughput(2_000_000);
		browser.driver.setNetworkConditions(slow);
		browser.driver.executeScript("""
				window.shares = [];
				const bar = document.getElementById("progress");
				new MutationObserver(() => shares.push(bar.value)).observe(bar, {attributes: true});""");
		browser.element("#run").click();
		browser.awaitText("#more", "the first 200 rows");
		browser.driver.deleteNetworkConditions();
		assertThat(browser.driver.executeScript("return shares.some((share) => share > 0 && share < 1)"))
			.isEqualTo(true);
		assertThat(browser.element("#preview td").getText()).isEqualTo("1059999");
	}

	@Test
	void aRefusalIsExplainedAndAnOptionSettlesIt() throws IOException {
		ByteArrayOutputStream zipped = new ByteArrayOutputStream();
		try (OutputStream out = new GZIPOutputStream(zipped)) {
			out.write(("Größe\t" + MARKUP + "\nklein\t1,234\n").getBytes(StandardCharsets.UTF_16));
		}
		choose("sizes.csv.gz", zipped.toByteArray());
		tick(1, "by");
		tick(2, "sum");
		browser.element("#run").click();
		browser.awaitText("#error", MARKUP);
		browser.element("[name=decimal] option:last-child").click();
		browser.awaitText("#keys", "Keys: Größe");
		browser.element("#run").click();
		browser.awaitText("#preview", "klein 1 1.234");
	}

	@Test
	void theSampleIsGroupedAndOrderedInOneClick() {
		browser.element("#sample").click();
		browser.awaitText("#preview", "TX 3 777.83\nNY 3 618.80");
		assertThat(browser.element("#read-as").getText())
			.isEqualTo("As UTF-8 text, with commas between fields and the header on line 1. "
					+ "Counted: 12 rows. Left out: 0 rows. Columns: “state” as text, “amount” as numbers with a decimal point.");
		assertThat(browser.count("#first-rows tbody tr")).isEqualTo(5);
		assertThat(browser.element("#file-name").getText()).startsWith("orders.csv");
		assertThat(browser.element("#file").getCssValue("opacity")).isEqualTo("0");
	}

	@Test
	void adviceIsInTheWordsOfTheFormAndEachPieceIsAButton() throws IOException {
		choose("notes.csv", Tables.utf8("k,\"v\"\"), rows=9\"\n<b>a</b>,1\n# checked\nb,k. Ä.\nc,2\nd,3\n"));
		tick(2, "sum");
		browser.element("#run").click();
		browser.awaitText("#error", "choose “Comments start with: #”.");
		browser.element("#error button").click();
		browser.awaitText("#error", "choose “Also missing: k. Ä.”.");
		assertThat(browser.element("#error").getText()).doesNotContain("parameter", "%");
		browser.element("#error button").click();
		browser.awaitText("#preview", "4 6");
		assertThat(browser.element("#first-rows").getText()).contains("<b>a</b> 1");
		assertThat(browser.element("#read-as").getText()).contains("Counted: 4 rows. Left out: 1 row.",
				"“v\"), rows=9” as numbers");
		assertThat(browser.element("#warning").getText()).contains("Line 6", "the sum of other rows");
	}

	@Test
	void theLivePageIsOneClickAway() {
		browser.awaitText("#live", "live page");
		browser.element("#live a").click();
		browser.awaitText("h1", "Request Arena");
		assertThat(browser.driver.getCurrentUrl()).endsWith("/actuator/arena/page");
		assertThat(browser.driver.getTitle()).containsIgnoringCase("arena");
	}

	@Test
	void aKeyThatFellBackToTextIsPointedOut() throws IOException {
		choose("films.csv", Tables.utf8("gross\n9\n<b>none</b>\n10\n"));
		browser.element("[value=sort]").click();
		tick(1, "desc");
		browser.element("#run").click();
		browser.awaitText("#warning", "<b>none</b>");
	}

}
