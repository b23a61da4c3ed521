package com.example.shop;

import java.util.stream.Stream;

import org.springframework.data.repository.CrudRepository;

public interface Entries extends CrudRepository<Entry, Long> {

	Stream<Entry> streamAllByOrderById();

}
