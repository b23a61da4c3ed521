package com.example.consumer;

import dev.requestarena.allocator.PolymorphicAllocator;
import dev.requestarena.memory.MemoryResources;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Someone else's application, which {@code LibraryIT} builds as a project of its own. */
@SpringBootApplication
@RestController
public class ConsumerApplication {

	public static void main(String[] args) {
		SpringApplication.run(ConsumerApplication.class, args);
	}

	@GetMapping("/take")
	String take(@RequestParam long bytes, PolymorphicAllocator<Byte> allocator) {
		boolean isDefault = allocator.resource().isEqual(MemoryResources.getDefaultResource());
		return allocator.allocateBytes(bytes).byteSize() + " bytes from "
				+ (isDefault ? "the default resource" : "elsewhere");
	}

}
