package com.example.manual;

import jakarta.validation.Valid;

import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

import dev.requestarena.container.PmrVector;

@RestController
class PetController {

	@PostMapping("/pets")
	PmrVector<Pet> tidy(@RequestBody PmrVector<@Valid Pet> pets) {
		for (Pet pet : pets) {
			pet.setName(pet.getName().strip());
		}
		return pets;
	}

}
