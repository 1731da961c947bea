void chrome.devtools.panels.create('Pubscope', 'extension/icons/icon-32.png', 'extension/panel/panel.html');
