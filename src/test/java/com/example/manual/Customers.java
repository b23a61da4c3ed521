package com.example.manual;

import java.util.stream.Stream;

import org.springframework.data.repository.CrudRepository;

interface Customers extends CrudRepository<Customer, Long> {

	Stream<Customer> streamAllByOrderByName();

}
