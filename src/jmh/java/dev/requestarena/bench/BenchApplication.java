package dev.requestarena.bench;

import java.io.IOException;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.Callable;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.ThreadMXBean;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.springframework.boot.SpringApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.JsonNode;

import dev.requestarena.container.PmrVector;
import dev.requestarena.json.PmrJson;
import dev.requestarena.memory.MemoryResources;
import dev.requestarena.service.TableServiceApplication;

/** The service, with the heap versions of its endpoints beside them. */
@RestController
public class BenchApplication {

	public static void main(String[] args) {
		SpringApplication.run(new Class<?>[] { TableServiceApplication.class, BenchApplication.class }, args);
	}

	@PostMapping("/heap/aggregate")
	void aggregate(@RequestParam String by, @RequestParam String sum, HttpServletRequest request,
			HttpServletResponse response) throws IOException {
		response.setContentType("text/csv");
		HeapTables.aggregateByCallback(request.getInputStream(), by, sum, response.getOutputStream());
	}

	@PostMapping("/heap/sort")
	void sort(@RequestParam String by, HttpServletRequest request, HttpServletResponse response) throws IOException {
		response.setContentType("text/csv");
		HeapTables.sort(request.getInputStream(), by, response.getOutputStream());
	}

	@GetMapping("/nothing")
	String nothing() {
		return "ok";
	}

	@GetMapping("/async/nothing")
	Callable<String> nothingLater() {
		return () -> "ok";
	}

	@GetMapping("/async/little")
	Callable<String> littleLater() {
		return () -> MemoryResources.getDefaultResource().allocateFrom("ok").getString(0);
	}

	/**
	 * Since the start: heap bytes allocated, GC pauses and their milliseconds,
	 * nanoseconds of CPU, and milliseconds of compiling.
	 */
	@GetMapping("/jvm")
	String jvm() {
		long pauses = 0;
		long millis = 0;
		for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
			pauses += collector.getCollectionCount();
			millis += collector.getCollectionTime();
		}
		return ManagementFactory.getPlatformMXBean(ThreadMXBean.class).getTotalThreadAllocatedBytes() + " " + pauses
				+ " " + millis + " "
				+ ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime() + " "
				+ ManagementFactory.getCompilationMXBean().getTotalCompilationTime();
	}

	@PostMapping("/json/list")
	long list(@RequestBody List<JsonRaces.Order> orders) {
		return orders.stream().mapToLong(JsonRaces.Order::quantity).sum();
	}

	@PostMapping("/json/vector")
	long vector(@RequestBody PmrVector<JsonRaces.Order> orders) {
		return list(orders);
	}

	@PostMapping("/json/tree")
	long tree(@RequestBody JsonNode orders) {
		return orders.valueStream().mapToLong((order) -> order.path("quantity").asLong()).sum();
	}

	@PostMapping("/json/document")
	long document(@RequestBody PmrJson orders) {
		return orders.valueStream().mapToLong((order) -> order.path("quantity").asLong()).sum();
	}

}
