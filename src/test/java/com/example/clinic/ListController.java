package com.example.clinic;

import java.net.URI;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

import jakarta.validation.Valid;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.method.annotation.HandlerMethodValidationException;

@RestController
@RequestMapping("/list")
class ListController {

	private final Patients patients;

	ListController(Patients patients) {
		this.patients = patients;
	}

	@PostMapping("/count")
	int count(@RequestBody List<PetDto> pets) {
		return pets.size();
	}

	@PostMapping("/shout")
	List<PetDto> shout(@RequestBody List<@Valid PetDto> pets) {
		for (PetDto pet : pets) {
			pet.setName(pet.getName().toUpperCase(Locale.ROOT));
		}
		return pets;
	}

	@PostMapping("/review")
	List<PetDto> review(@RequestBody List<@Valid PetDto> pets) {
		pets.forEach((pet) -> pet.addPhotoUrlsItem(URI.create("/photos/" + pet.getId())));
		pets.stream().filter((pet) -> pet.getHome() != null).forEach((pet) -> pet.getHome().setCity("Monona"));
		pets.removeIf((pet) -> pet.getStatus() == PetDto.StatusEnum.SOLD);
		pets.sort(Comparator.comparing(PetDto::getName));
		if (!pets.isEmpty()) {
			pets.get(0).status(PetDto.StatusEnum.PENDING).getVisits().add(new Visit("review", null));
		}
		return pets;
	}

	@PostMapping("/traces")
	boolean tracesStay(@RequestBody List<PetDto> pets) {
		return pets.stream().map(PetDto::getTrace).toList().equals(pets.stream().map(PetDto::getTrace).toList());
	}

	@PostMapping("/admit")
	List<Patient> admit(@RequestBody List<Patient> newcomers) {
		this.patients.saveAll(newcomers);
		return newcomers;
	}

	@PostMapping("/rows")
	List<Map<String, Object>> rows(@RequestBody List<Map<String, Object>> rows) {
		rows.forEach((row) -> row.put("columns", row.size()));
		return rows;
	}

	@ExceptionHandler
	@ResponseStatus(HttpStatus.BAD_REQUEST)
	String invalid(HandlerMethodValidationException ex) {
		return ex.getBeanResults()
			.stream()
			.flatMap((pet) -> pet.getFieldErrors()
				.stream()
				.map((error) -> pet.getContainerIndex() + " " + error.getField() + " " + error.getCode()))
			.sorted()
			.collect(Collectors.joining("; "));
	}

}
