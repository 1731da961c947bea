import { createApp, h } from 'vue';
import BookForm from './book-form.vue';
import BookList from './book-list.vue';

createApp({ render: () => [h(BookForm), h(BookList)] }).mount('#app');
