<template>
  <form @submit.prevent="addBook">
    <label>Title <input id="title" v-model="title" /></label>
    <button id="add">Add</button>
  </form>
</template>

<script setup lang="ts">
import { ref } from 'vue';
import { shelf } from './shelf.js';

const title = ref<string>('');

function addBook(): void {
  shelf.emit('book-added', { title: title.value });
  title.value = '';
}
</script>
