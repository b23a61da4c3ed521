package com.example.clinic;

import java.net.URI;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Size;
import org.openapitools.jackson.nullable.JsonNullable;

/** A model in the style of openapi-generator's Spring generator. */
public class PetDto extends NamedDto {

	private LocalDate birthDate;

	private StatusEnum status = StatusEnum.AVAILABLE;

	private JsonNullable<@Size(max = 10) String> nickname = JsonNullable.undefined();

	private JsonNullable<List<URI>> photoUrls = JsonNullable.undefined();

	private Address home;

	private List<@Valid Visit> visits = new ArrayList<>();

	private Map<String, Object> additionalProperties;

	public PetDto status(StatusEnum status) {
		this.status = status;
		return this;
	}

	public PetDto addPhotoUrlsItem(URI item) {
		if (this.photoUrls.orElse(null) == null) {
			this.photoUrls = JsonNullable.of(new ArrayList<>());
		}
		this.photoUrls.get().add(item);
		return this;
	}

	@JsonProperty("birthDate")
	public LocalDate getBirthDate() {
		return this.birthDate;
	}

	public void setBirthDate(LocalDate birthDate) {
		this.birthDate = birthDate;
	}

	@JsonProperty("status")
	public StatusEnum getStatus() {
		return this.status;
	}

	public void setStatus(StatusEnum status) {
		this.status = status;
	}

	@JsonProperty("nickname")
	public JsonNullable<String> getNickname() {
		return this.nickname;
	}

	public void setNickname(JsonNullable<String> nickname) {
		this.nickname = nickname;
	}

	@JsonProperty("photoUrls")
	public JsonNullable<List<URI>> getPhotoUrls() {
		return this.photoUrls;
	}

	public void setPhotoUrls(JsonNullable<List<URI>> photoUrls) {
		this.photoUrls = photoUrls;
	}

	@Valid
	@JsonProperty("home")
	public Address getHome() {
		return this.home;
	}

	public void setHome(Address home) {
		this.home = home;
	}

	@JsonProperty("visits")
	public List<Visit> getVisits() {
		return this.visits;
	}

	public void setVisits(List<Visit> visits) {
		this.visits = visits;
	}

	@JsonAnySetter
	public PetDto putAdditionalProperty(String key, Object value) {
		if (this.additionalProperties == null) {
			this.additionalProperties = new HashMap<>();
		}
		this.additionalProperties.put(key, value);
		return this;
	}

	@JsonAnyGetter
	public Map<String, Object> getAdditionalProperties() {
		return this.additionalProperties;
	}

	public enum StatusEnum {

		AVAILABLE, PENDING, SOLD;

		@JsonValue
		public String getValue() {
			return name().toLowerCase(Locale.ROOT);
		}

		@JsonCreator
		public static StatusEnum fromValue(String value) {
			return Arrays.stream(values())
				.filter((status) -> status.getValue().equals(value))
				.findAny()
				.orElseThrow(() -> new IllegalArgumentException("Unexpected value '" + value + "'"));
		}

	}

}
