<template>
  <h1>To read</h1>
  <ol role="log">
    <li v-for="book in books" :key="book.title">{{ book.title }}</li>
  </ol>
</template>

<script setup>
import { onUnmounted, ref } from 'vue';
import { shelf } from './shelf.js';

const books = ref([]);

function listBook(book) {
  books.value.push(book);
}

shelf.on('book-added', listBook);
onUnmounted(() => shelf.off('book-added', listBook));
</script>

<style scoped>
h1 {
  font-size: 18px;
}
</style>
