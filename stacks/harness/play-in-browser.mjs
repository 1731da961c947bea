// What a user does in each browser app. Each function waits for the app, and returns what it shows at the end.
const logOf = (page) => page.getByRole('log').getByRole('listitem');
const reads = (page, selector, text) => page.locator(selector).getByText(text, { exact: true }).waitFor();

/** Adds three tasks and undoes the last, drags the second down, and saves. */
async function playBpmn(page) {
  await reads(page, '#status', 'Saved');
  for (let count = 0; count < 3; count++) await page.locator('#add-task').click();
  await page.locator('#undo').click();
  const { x, y } = await page.locator('.djs-shape[data-element-id=Task_2]').boundingBox();
  await page.mouse.move(x + 30, y + 20);
  await page.mouse.down();
  await page.mouse.move(x + 70, y + 160, { steps: 20 });
  await page.mouse.up();
  await logOf(page).filter({ hasText: 'Moved' }).waitFor();
  await page.locator('#save').click();
  await reads(page, '#status', 'Saved');
  const xml = await page.evaluate(() => localStorage.getItem('diagram'));
  return {
    log: await logOf(page).allInnerTexts(),
    selection: await page.locator('#selection').innerText(),
    // A flow's id is random.
    saved: xml.replaceAll(/Flow_[a-z\d]+/g, 'Flow'),
  };
}

/** Collects two coins, scatters the fireflies with the space bar, asks for a bonus coin and collects it. */
async function playPhaser(page) {
  const nextFrame = () =>
    page.evaluate(
      () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
    );
  async function collect(position, coinsLeft) {
    // A new coin takes input from the frame after it was made.
    await nextFrame();
    await page.locator('#game canvas').click({ position });
    await reads(page, '#coins', String(coinsLeft));
  }
  await reads(page, '#coins', '5');
  await collect({ x: 160, y: 236 }, 4);
  await collect({ x: 400, y: 236 }, 3);
  await page.keyboard.press('Space');
  await logOf(page).filter({ hasText: 'Scattered' }).waitFor();
  await page.locator('#bonus').click();
  await reads(page, '#coins', '4');
  await collect({ x: 400, y: 96 }, 3);
  return { log: await logOf(page).allInnerTexts(), score: await page.locator('#score').innerText() };
}

/** Puts three teas in the cart, takes one out, fills in the form and submits it with the Enter key. */
async function playLit(page) {
  for (const tea of ['sencha', 'assam', 'oolong']) await page.locator(`#add-${tea}`).click();
  await page.locator('#remove-assam').click();
  await reads(page, '#total', 'Total: 16');
  await page.locator('#name').pressSequentially('Visitor');
  await page.locator('#password').fill('correct-horse');
  await page.locator('#password').press('Enter');
  await logOf(page).filter({ hasText: 'Order' }).waitFor();
  return { log: await logOf(page).allInnerTexts(), total: await page.locator('#total').innerText() };
}

/** Adds two galleries, selects a card's title, removes the last gallery, and saves. */
async function playBackbone(page) {
  await reads(page, '#status', 'Saved');
  for (let count = 0; count < 2; count++) await page.locator('#add-section').click();
  await page.locator('#outline').getByText('Tea 2', { exact: true }).first().click();
  await reads(page, '#selection', 'Tea 2');
  await page.locator('#remove-section').click();
  await page.locator('#save').click();
  await reads(page, '#status', 'Saved');
  return { saved: await page.evaluate(() => localStorage.getItem('page')) };
}

export const PLAYS = { backbone: playBackbone, bpmn: playBpmn, phaser: playPhaser, lit: playLit };
