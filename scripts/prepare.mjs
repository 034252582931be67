// npm runs this before it packs Respin, or installs it from a Git URL.
import { installAndBuild } from './install.mjs';

installAndBuild();
