package com.example.manual;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
class Customer {

	@Id
	public long id;

	public String name;

}
