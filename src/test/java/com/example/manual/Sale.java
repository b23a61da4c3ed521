package com.example.manual;

import java.math.BigDecimal;

record Sale(long id, String item, BigDecimal total) {
}
