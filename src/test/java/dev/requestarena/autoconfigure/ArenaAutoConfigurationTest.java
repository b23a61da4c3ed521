package dev.requestarena.autoconfigure;

import java.io.IOException;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.ChunkPool;
import dev.requestarena.web.ArenaMonitor;
import dev.requestarena.web.ArenaTaskDecorator;
import dev.requestarena.web.RequestArena;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.boot.diagnostics.FailureAnalyzer;
import org.springframework.boot.test.context.FilteredClassLoader;
import org.springframework.boot.test.context.runner.ApplicationContextRunner;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.boot.webmvc.autoconfigure.DispatcherServletAutoConfiguration;
import org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.core.io.support.SpringFactoriesLoader;
import org.springframework.core.task.TaskDecorator;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class ArenaAutoConfigurationTest {

	private static final AutoConfigurations ARENA = AutoConfigurations.of(ArenaAutoConfiguration.class,
			ArenaDisabledAutoConfiguration.class);

	private final WebApplicationContextRunner runner = new WebApplicationContextRunner().withConfiguration(ARENA);

	private final WebApplicationContextRunner mvc = this.runner.withConfiguration(
			AutoConfigurations.of(DispatcherServletAutoConfiguration.class, WebMvcAutoConfiguration.class));

	@Test
	void isOnByDefault() {
		this.runner.run((context) -> assertThat(context).hasSingleBean(ChunkPool.class)
			.hasSingleBean(ArenaMonitor.class)
			.hasBean("arenaTomcatCustomizer"));
	}

	@Test
	void backsOffOutsideSpringMvc() {
		new ApplicationContextRunner().withConfiguration(ARENA)
			.run((context) -> assertThat(context).doesNotHaveBean(ChunkPool.class));
		this.runner.withClassLoader(new FilteredClassLoader(DispatcherServlet.class))
			.run((context) -> assertThat(context).doesNotHaveBean(ChunkPool.class));
	}

	@Test
	void needsNeitherTomcatNorActuator() {
		this.runner
			.withClassLoader(new FilteredClassLoader("org.apache.catalina", "org.springframework.boot.tomcat",
					"org.springframework.boot.actuate"))
			.run((context) -> assertThat(context).hasSingleBean(ArenaMonitor.class)
				.doesNotHaveBean("arenaTomcatCustomizer"));
	}

	@Test
	void whenDisabledAHandlerThatWantsAnAllocatorSaysWhyItFails() {
		this.mvc.withPropertyValues("arena.enabled=false").withUserConfiguration(Handler.class).run((context) -> {
			assertThat(context).doesNotHaveBean(ChunkPool.class).doesNotHaveBean("arenaBindingFilter");
			assertThatThrownBy(
					() -> MockMvcBuilders.webAppContextSetup(context).build().perform(MockMvcRequestBuilders.get("/")))
				.hasMessageContaining("arena.enabled");
		});
	}

	@Test
	void yieldsToTheApplicationsPoolAndDecorator() {
		this.runner.withBean(ChunkPool.class, () -> new ChunkPool(1_000_000))
			.withBean(ArenaTaskDecorator.class)
			.run((context) -> {
				assertThat(context).hasSingleBean(TaskDecorator.class);
				assertThat(context.getBean(ArenaMonitor.class).admission().capacityBytes()).isEqualTo(900_000);
			});
	}

	@Test
	void underMockMvcTheFilterAloneReleasesTheArena() {
		this.mvc.withUserConfiguration(Handler.class).run((context) -> {
			MockMvc client = mockMvc(context);
			assertThat(client.perform(MockMvcRequestBuilders.get("/")).andReturn().getResponse().getStatus())
				.isEqualTo(418);
			assertThat(context.getBean(ArenaMonitor.class).statistics().completed()).isOne();
		});
	}

	@Test
	void singletonThatInjectsTheAllocatorFailsAtStartUpWithTheRemedy() {
		this.runner.withBean("keeper", Keeper.class).run((context) -> {
			FailureAnalysis analysis = new ArenaFailureAnalyzer().analyze(context.getStartupFailure());
			assertThat(analysis.getDescription()).contains("singleton", "keeper -> requestAllocator");
			assertThat(analysis.getAction()).contains("handler's argument", "@RequestScope");
		});
	}

	@Test
	void springBootFindsTheFailureAnalyzer() {
		assertThat(SpringFactoriesLoader.forDefaultResourceLocation()
			.load(FailureAnalyzer.class, (type, name, failure) -> {
				// Other analyzers want constructor arguments.
			})).hasAtLeastOneElementOfType(ArenaFailureAnalyzer.class);
	}

	@Test
	void lazySingletonCannotCaptureTheAllocatorThroughAPrototype() {
		this.mvc.withUserConfiguration(PrototypeKeeper.class)
			.withUserConfiguration(LazyHandler.class)
			.run((context) -> assertThatThrownBy(() -> mockMvc(context).perform(MockMvcRequestBuilders.get("/")))
				.rootCause()
				.hasMessageContaining("would keep one request's allocator"));
	}

	@ParameterizedTest
	@CsvSource({ "limit=lots,'lots'", "limit=-1MB,negative", "limit=2GB,above the total limit",
			"per-byte=NaN,not finite", "per-byte=${missing},missing" })
	void faultyAnnotationStopsStartUpAndNamesTheHandler(String property, String problem) {
		this.mvc.withUserConfiguration(Handler.class)
			.withPropertyValues("arena.total-limit=100MB", property)
			.run((context) -> assertThat(
					new ArenaFailureAnalyzer().analyze(context.getStartupFailure()).getDescription())
				.contains("Handler#handle", problem));
	}

	private static MockMvc mockMvc(WebApplicationContext context) {
		Filter filter = context.getBean("arenaBindingFilter", FilterRegistrationBean.class).getFilter();
		return MockMvcBuilders.webAppContextSetup(context).addFilters(filter).build();
	}

	@RestController
	static class Handler {

		@GetMapping("/")
		@RequestArena(limit = "${limit:1MB}", reservePerBodyByte = "${per-byte:}")
		void handle(PolymorphicAllocator<Byte> allocator, HttpServletResponse response) throws IOException {
			allocator.allocateBytes(10);
			response.sendError(418);
		}

	}

	record Keeper(PolymorphicAllocator<Byte> allocator) {
	}

	@Scope("prototype")
	record PrototypeKeeper(PolymorphicAllocator<Byte> allocator) {
	}

	@Lazy
	@RestController
	record LazyHandler(PrototypeKeeper keeper) {

		@GetMapping("/")
		String handle() {
			return this.keeper.toString();
		}

	}

}
