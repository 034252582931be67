import '@fontsource-variable/inter';
import '@fontsource-variable/jetbrains-mono';
import './ui/styles/tokens.css';
import './ui/styles/base.css';
import './ui/ui.css';
import { createRoot } from 'react-dom/client';
import { sure } from '../app/model/refusals/refusal';
import { connect } from './state/engine/client';
import { App, start } from './shell/app';
import { startWorkspace } from './state/workspace';
import { explainOnHover } from './ui/explain';

connect();
explainOnHover();
startWorkspace();
createRoot(sure(document.getElementById('root'), 'root element')).render(<App starting={start()} />);
