package dev.requestarena.web;

import java.lang.foreign.MemorySegment;

import org.junit.jupiter.api.Test;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.AutoConfigureMockMvc;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.http.MediaType;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.RequestContextHolder;

import dev.requestarena.allocator.ElementTypes;
import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.container.PmrString;
import dev.requestarena.container.PmrVector;
import dev.requestarena.json.PmrJson;
import dev.requestarena.json.PmrJsonModule;

import static org.assertj.core.api.Assertions.assertThat;

/** The ways in which applications test their controllers. */
class MvcTestSupportTest {

	private static final String BATCH = "{\"orders\":[{\"id\":1}],\"note\":\"n\",\"extra\":{\"a\":[1.50]}}";

	@Test
	void aSliceHasArenasWithNoImport() throws Exception {
		try (Slice slice = new Slice().start()) {
			assertBinds(slice.mvc);
			assertThat(post(slice.mvc, "/text", "plain")).isEqualTo("plain");
			assertThat(post(slice.mvc, "/bytes", "four")).isEqualTo("4");
			assertThat(post(slice.mvc, "/large", "{}")).contains("\"status\":413");
		}
	}

	@Test
	void aSliceWithoutFiltersBindsContainers() throws Exception {
		try (Slice slice = new WithoutFilters().start()) {
			assertBinds(slice.mvc);
			assertThat(post(slice.mvc, "/text", "plain")).isEqualTo("plain");
		}
	}

	@Test
	void aStandaloneControllerBindsContainers() throws Exception {
		assertBinds(MockMvcBuilders.standaloneSetup(new Orders()).build());
	}

	@Test
	void theDiscoveredModuleYieldsToOneThatWasGivenElementTypes() {
		PmrJsonModule own = new PmrJsonModule(
				ElementTypes.mapped(Order.class, ElementTypes.LONG, Order::id, (id) -> new Order(-id)));
		JsonMapper mapper = JsonMapper.builder().addModule(own).findAndAddModules().build();
		try (PmrVector<Order> orders = mapper.readValue("{\"orders\":[{\"id\":1}]}", Batch.class).orders()) {
			assertThat(orders).containsExactly(new Order(-1));
		}
	}

	private static void assertBinds(MockMvc mvc) throws Exception {
		assertThat(post(mvc, "/orders", "[{\"id\":1},{\"id\":2}]")).isEqualTo("2");
		assertThat(post(mvc, "/batch", BATCH)).isEqualTo(BATCH);
	}

	private static String post(MockMvc mvc, String path, String body) throws Exception {
		return mvc.perform(MockMvcRequestBuilders.post(path).contentType(MediaType.APPLICATION_JSON).content(body))
			.andReturn()
			.getResponse()
			.getContentAsString();
	}

	@WebMvcTest
	@ContextConfiguration(classes = Orders.class)
	@TestPropertySource(
			properties = { "spring.config.name=none", "spring.main.banner-mode=off", "logging.level.root=warn" })
	static class Slice implements AutoCloseable {

		private final TestContextManager manager = new TestContextManager(getClass());

		@Autowired
		MockMvc mvc;

		Slice start() throws Exception {
			this.manager.prepareTestInstance(this);
			return this;
		}

		@Override
		public void close() {
			this.manager.getTestContext().markApplicationContextDirty(null);
			RequestContextHolder.resetRequestAttributes();
		}

	}

	@AutoConfigureMockMvc(addFilters = false)
	static class WithoutFilters extends Slice {

	}

	record Order(long id) {
	}

	record Batch(PmrVector<Order> orders, PmrString note, PmrJson extra) {
	}

	@RestController
	static class Orders {

		@PostMapping("/orders")
		int count(@RequestBody PmrVector<Order> orders) {
			try (orders) {
				return orders.size();
			}
		}

		@PostMapping("/batch")
		Batch batch(@RequestBody Batch batch) {
			return batch;
		}

		@PostMapping("/text")
		PmrString text(@RequestBody PmrString text) {
			return text;
		}

		@PostMapping("/bytes")
		long bytes(@RequestBody MemorySegment bytes) {
			return bytes.byteSize();
		}

		@PostMapping("/large")
		@RequestArena(limit = "1MB")
		long large(PolymorphicAllocator<Byte> allocator) {
			return allocator.allocateBytes(2_000_000).byteSize();
		}

	}

}
