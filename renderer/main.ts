import { createPinia } from 'pinia';
import { createApp } from 'vue';
import './styles/index.css';
import App from './App.vue';
import { useMessages } from './stores/messages';

const app = createApp(App).use(createPinia());
app.config.errorHandler = (error) => {
  console.error(error);
  useMessages().notify({ kind: 'error', message: `Something went wrong in the window: ${String(error)}` });
};
app.mount('#app');
